// The entry of the thread that runs a script.

import { workerData } from "node:worker_threads";
import { hasShortStack } from "../../../runtime/engine/thread-limits.ts";
import { ask } from "../../../runtime/host/blocking-port.ts";
import { toByteString } from "../../../runtime/host/node.ts";
import { posixHost } from "../../../runtime/host/node-posix.ts";
import { readableText } from "../../syntax/source.ts";
import type { Job } from "./command.ts";
import { closeState, interpret } from "./interpreter.ts";
import { askToChangeDirectory } from "./working-directory.ts";

const { invocation, editor, directory } = workerData as Job;
const host = posixHost((path) => askToChangeDirectory(directory, path));

function isTerminal(descriptor: number): boolean {
  const { fstatSync } = process.getBuiltinModule("node:fs");
  // The cheap test comes first, so that a script in a pipeline never loads the terminal module.
  return fstatSync(descriptor).isCharacterDevice() && process.getBuiltinModule("node:tty").isatty(descriptor);
}

function editLine(prompt: string): string | undefined {
  const line = ask<string | undefined>(editor, readableText(prompt));
  return line && toByteString(line);
}

if (hasShortStack(invocation.lua)) Error.stackTraceLimit = Infinity;
function run(): void {
  if (!isTerminal(1)) host.stdout.buffering = "full";
  const status = interpret(invocation, host, () => (isTerminal(0) ? editLine : undefined));
  if (status !== undefined) process.exit(status);
  process.once("beforeExit", () => process.exit(closeState() ?? process.exitCode));
}

// Anywhere but in a promise's job, V8 looks up the position of each `throw`, which adds half to its cost.
Promise.resolve().then(run);
