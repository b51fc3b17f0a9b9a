// A file handle: a device behind a buffer for each direction in which it is open.

import { fail } from "../../errors/errors.ts";
import type { Device, Origin, Termination } from "../../host/host.ts";
import type { Reader } from "../../host/reader.ts";
import { attempt, SystemFailure } from "../../host/system-failure.ts";
import type { Writer } from "../../host/writer.ts";
import type { Table } from "../../tables/table.ts";
import { Userdata } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";

function wrongDirection(): never {
  throw new SystemFailure(9, "Bad file descriptor");
}

export class File extends Userdata {
  readonly device: Device;
  readonly reader: Reader | undefined;
  readonly writer: Writer | undefined;
  isClosed = false;
  /** The three standard files cannot be closed. */
  isStandard = false;

  constructor(metatable: Table, device: Device, reader: Reader | undefined, writer: Writer | undefined) {
    super(metatable);
    this.device = device;
    this.reader = reader;
    this.writer = writer;
  }

  startReading(): Reader {
    this.writer?.flush();
    return this.reader ?? wrongDirection();
  }

  write(bytes: string): void {
    if (this.reader !== undefined && this.writer !== undefined && this.reader.lookahead > 0) {
      attempt(() => this.seek("cur", 0));
    }
    if (this.writer !== undefined) this.writer.write(bytes);
    else if (bytes !== "") wrongDirection();
  }

  seek(origin: Origin, offset: number): number {
    this.writer?.flush();
    const lookahead = origin === "cur" ? (this.reader?.lookahead ?? 0) : 0;
    const position = this.device.seek(origin, offset - lookahead);
    this.reader?.discard();
    return position;
  }

  close(): Termination | undefined {
    this.isClosed = true;
    const failure = attempt(() => this.writer?.flush());
    const termination = this.device.close();
    if (failure && !termination) throw failure;
    return termination;
  }
}

/** The first argument, which may have been closed. */
export function checkHandle(args: Arguments): File {
  const value = args.get(1);
  return value instanceof File ? value : args.rejectType(1, "FILE*");
}

export function checkOpenFile(args: Arguments): File {
  const file = checkHandle(args);
  return file.isClosed ? fail(args.site, "attempt to use a closed file") : file;
}
