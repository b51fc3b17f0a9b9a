// The part of Node's host that prints, which is all that many programs need.

import type { Host } from "./host.ts";
import { writeFully } from "./node-calls.ts";
import { attempt } from "./system-failure.ts";
import { flushAll, Writer } from "./writer.ts";

/** EPIPE, and Linux's ECONNRESET for the sockets that Node gives its children. */
const readerGone = [32, 104];
/** What a shell reports for a process that SIGPIPE has ended. */
const brokenPipeStatus = 141;

let shared: Host | undefined;
let isEnding = false;

function writeStandard(descriptor: number, bytes: string): void {
  const failure = attempt(() => writeFully(descriptor, bytes));
  if (!failure) return;
  if (isEnding || !readerGone.includes(failure.code)) throw failure;
  isEnding = true;
  process.exit(brokenPipeStatus);
}

/** All states share it, so that their output keeps its order. */
export function nodeConsole(): Host {
  if (shared) return shared;
  const stdout = new Writer((bytes) => writeStandard(1, bytes), "line");
  const stderr = new Writer((bytes) => {
    attempt(() => stdout.flush());
    writeStandard(2, bytes);
  }, "no");
  process.on("exit", () => {
    isEnding = true;
    flushAll();
  });
  shared = { stdout, stderr };
  return shared;
}
