// A file descriptor as a device. Node has no `lseek`, so after a seek the position is kept here.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";

import { findEngineCollector } from "../engine/heap.ts";
import type { Device, OpenMode, Origin } from "./host.ts";
import { systemCall, writeFully } from "./node-calls.ts";
import { attempt, SystemFailure } from "./system-failure.ts";
import { flushAll } from "./writer.ts";

const tooManyOpenFiles = 24;

/** By descriptor, the files that were opened by name and have not been closed. */
const openFiles = new Map<number, WeakRef<NodeFile>>();
let scratch: Buffer | undefined;

export function refuseSeek(): never {
  throw new SystemFailure(29, "Illegal seek");
}

export class NodeFile implements Device {
  readonly descriptor: number;
  readonly appends: boolean;
  position = 0;
  /** Until the first seek the descriptor's own position is used: pipes have no other. */
  hasMoved = false;

  constructor(descriptor: number, appends = false) {
    this.descriptor = descriptor;
    this.appends = appends;
  }

  read(): string {
    scratch ??= Buffer.allocUnsafe(65536);
    const buffer = scratch;
    // A program that seeks is likely to want little from each place.
    const [size, position] = this.hasMoved ? [8192, this.position] : [buffer.length, null];
    const count = systemCall(() => readSync(this.descriptor, buffer, 0, size, position));
    this.position += count;
    return buffer.toString("latin1", 0, count);
  }

  write(bytes: string): void {
    writeFully(this.descriptor, bytes, this.hasMoved && !this.appends ? this.position : undefined);
    this.position = this.appends ? fstatSync(this.descriptor).size : this.position + bytes.length;
  }

  seek(origin: Origin, offset: number): number {
    const status = systemCall(() => fstatSync(this.descriptor));
    if (
      status.isFIFO() ||
      status.isSocket() ||
      (status.isCharacterDevice() && process.getBuiltinModule("node:tty").isatty(this.descriptor))
    ) {
      refuseSeek();
    }
    const target = offset + { set: 0, cur: this.position, end: status.size }[origin];
    if (target < 0 || !Number.isSafeInteger(target)) throw new SystemFailure(22, "Invalid argument");
    this.hasMoved ||= target !== this.position;
    this.position = target;
    return target;
  }

  close(): undefined {
    openFiles.delete(this.descriptor);
    systemCall(() => closeSync(this.descriptor));
  }
}

/** The console writes to the descriptor by itself, always at the end: a seek can only ask where that is. */
export class StandardOutput extends NodeFile {
  override seek(origin: Origin, offset: number): number {
    const end = super.seek("end", 0);
    return super.seek(origin, offset) === end ? end : refuseSeek();
  }
}

/** Programs leave files for Lua's collector to close. Here that waits until the descriptors run out. */
function closeDroppedFiles(): void {
  flushAll();
  findEngineCollector()?.();
  for (const [descriptor, file] of openFiles) {
    if (file.deref() !== undefined) continue;
    openFiles.delete(descriptor);
    closeSync(descriptor);
  }
}

export function openFile(path: string | Buffer, mode: OpenMode): NodeFile {
  const open = () => systemCall(() => openSync(path, mode));
  let descriptor = attempt(open);
  if (descriptor instanceof SystemFailure) {
    if (descriptor.code !== tooManyOpenFiles) throw descriptor;
    closeDroppedFiles();
    descriptor = open();
  }
  const file = new NodeFile(descriptor, mode[0] === "a");
  openFiles.set(descriptor, new WeakRef(file));
  if (mode === "a") attempt(() => file.seek("end", 0));
  return file;
}
