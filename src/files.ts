// File operations whose failures say what went wrong, and damage nothing.

import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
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

/** Writes every file beside its place before it moves any into it, so that a failure damages nothing. */
export function writeAtomically(files: [path: string, content: string | Uint8Array][]): void {
  const draftOf = (path: string) => `${path}.${process.pid}.tmp`;
  const drafted: string[] = [];
  try {
    for (const [path, content] of files) {
      withFile("write", path, () => {
        mkdirSync(dirname(path), { recursive: true });
        drafted.push(path);
        writeFileSync(draftOf(path), content);
      });
    }
    for (const path of drafted) withFile("write", path, () => renameSync(draftOf(path), path));
  } finally {
    for (const path of drafted) rmSync(draftOf(path), { force: true });
  }
}
