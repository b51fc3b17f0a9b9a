// A script runs in a thread, whose `process` has neither the command's arguments nor its standard input.

import type { Readable } from "node:stream";
import type { Reader } from "../../../runtime/host/reader.ts";

/** The stream that Node's main thread would have for this kind of input. */
function openInput(): Readable {
  const { createReadStream, fstatSync } = process.getBuiltinModule("node:fs");
  const { isatty, ReadStream } = process.getBuiltinModule("node:tty");
  if (isatty(0)) return new ReadStream(0);
  const status = fstatSync(0);
  if (!status.isFIFO() && !status.isSocket()) return createReadStream("", { fd: 0, autoClose: false });
  const socket = new (process.getBuiltinModule("node:net").Socket)({
    fd: 0,
    readable: true,
    writable: false,
  });
  // A script that has stopped listening must be able to end while the pipe is still open.
  const follow = () => (socket.isPaused() ? socket.unref() : socket.ref());
  return socket.on("pause", follow).on("resume", follow);
}

/** `words` are the script and its arguments. The stream starts where `io.read` has left off. */
export function completeProcess(words: string[], reader: Reader | undefined): void {
  process.argv = [process.execPath, ...words];
  let input: Readable | undefined;
  Object.defineProperty(process, "stdin", {
    configurable: true,
    enumerable: true,
    get() {
      if (input !== undefined) return input;
      input = openInput();
      if (reader?.lookahead) input.unshift(Buffer.from(reader.take(reader.lookahead), "latin1"));
      return input;
    },
  });
}
