// Node's synchronous calls, made to behave like C's: they block, and they fail with `errno`.

import { writeSync } from "node:fs";
import { isRefusal } from "../engine/permissions.ts";
import { SystemFailure } from "./system-failure.ts";

/** Where the C library's words differ from libuv's by more than a capital letter. */
const descriptions: Record<string, string> = {
  EBUSY: "Device or resource busy",
  EEXIST: "File exists",
  EIO: "Input/output error",
  EISDIR: "Is a directory",
  ELOOP: "Too many levels of symbolic links",
  ENAMETOOLONG: "File name too long",
  EXDEV: "Invalid cross-device link",
};

/** libuv numbers an error from here down where the system has no number for it, which on Windows is always. */
const firstOwnNumber = -3000;
/** What Windows' C library reports in place of these. */
const windowsFailures: Record<string, [number, string] | undefined> = {
  EBUSY: [13, "Permission denied"],
  EISDIR: [13, "Permission denied"],
  EPERM: [13, "Permission denied"],
  EOF: [32, "Broken pipe"],
};
const invalidArgument = 22;

function toSystemFailure(thrown: unknown): unknown {
  const { code = "", errno, message } = thrown as NodeJS.ErrnoException;
  if (isRefusal(thrown)) return new SystemFailure(13, "Permission denied");
  if (errno === undefined) return thrown;
  const words = /^\w+: ([^,]+)/.exec(message)?.[1] ?? message;
  const description = descriptions[code] ?? words[0].toUpperCase() + words.slice(1);
  if (errno > firstOwnNumber) return new SystemFailure(Math.abs(errno), description);
  const numbers: Record<string, number | undefined> = process.getBuiltinModule("node:os").constants.errno;
  return new SystemFailure(...(windowsFailures[code] ?? [numbers[code] ?? invalidArgument, description]));
}

/** A descriptor shared with another process may be non-blocking, and Node has no way to wait for it. */
export function systemCall<Result>(call: () => Result): Result {
  for (let pause = 0.05; ; pause = Math.min(2 * pause, 10)) {
    try {
      return call();
    } catch (thrown) {
      const { code } = thrown as NodeJS.ErrnoException;
      if (code !== "EAGAIN" && code !== "EINTR") throw toSystemFailure(thrown);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** Writes at a position, or at the descriptor's own. */
export function writeFully(descriptor: number, bytes: string, position?: number): void {
  const buffer = Buffer.from(bytes, "latin1");
  for (let done = 0; done < buffer.length; ) {
    const at = position === undefined ? null : position + done;
    done += systemCall(() => writeSync(descriptor, buffer, done, buffer.length - done, at));
  }
}
