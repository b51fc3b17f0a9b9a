// File operations whose failures say what went wrong, and damage nothing.

import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { getSystemErrorMap } from "node:util";

/** A failure whose message says all that the user needs. */
export class CommandError extends Error {}

/** Runs a file operation. Its failure becomes `cannot read a.lua: no such file or directory`, say. */
export function withFile<Result>(verb: string, path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const { code, errno = 0, message } = error as NodeJS.ErrnoException;
    const cause = code === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno)?.[1] ?? message);
    throw new CommandError(`cannot ${verb} ${path}: ${cause}`);
  }
}

function isAnotherProcess(id: number): boolean {
  try {
    return id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Removes what `writeAtomically` left in a folder when its process was killed. */
export function removeDrafts(folder: string, isWritten: (name: string) => boolean): void {
  for (const draft of withFile("read", folder, () => readdirSync(folder))) {
    const [, name, writer] = /^(.+)\.([1-9]\d*)\.tmp$/s.exec(draft) ?? [];
    if (name === undefined || !isWritten(name) || isAnotherProcess(Number(writer))) continue;
    withFile("remove", draft, () => rmSync(join(folder, draft), { force: true }));
  }
}

/**
 * Writes every file beside its place before it moves any into it, so that a failure damages nothing.
 * A file that starts with `#!` is made executable.
 */
export function writeAtomically(files: [path: string, content: string | Uint8Array][]): void {
  const draftOf = (path: string) => `${path}.${process.pid}.tmp`;
  const drafted: string[] = [];
  try {
    for (const [path, content] of files) {
      withFile("write", path, () => {
        mkdirSync(dirname(path), { recursive: true });
        drafted.push(path);
        const isCommand = typeof content === "string" && content.startsWith("#!");
        writeFileSync(draftOf(path), content, { mode: isCommand ? 0o777 : 0o666 });
      });
    }
    for (const path of drafted) withFile("write", path, () => renameSync(draftOf(path), path));
  } finally {
    for (const path of drafted) rmSync(draftOf(path), { force: true });
  }
}

/** A request to stop, such as Ctrl-C, takes effect only when the operation is over. */
export async function uninterrupted<Result>(operation: () => Result): Promise<Result> {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
  let received: string | undefined;
  const hold = (signal: string) => {
    received ??= signal;
  };
  for (const signal of signals) process.on(signal, hold);
  try {
    return operation();
  } finally {
    // Signals are heard when the event loop polls, which it has done for certain after two turns.
    await setImmediate();
    await setImmediate();
    for (const signal of signals) process.off(signal, hold);
    if (received) process.kill(process.pid, received);
  }
}
