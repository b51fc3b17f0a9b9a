// The files that a build has read or looked for, so that `--watch` can tell when to build again.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { withFile } from "../files.ts";

function stamp(path: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return "absent";
  }
}

/** A path as the user would type it. */
export function shown(path: string): string {
  return relative(".", path) || ".";
}

export function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return !path.startsWith(`..${sep}`) && !isAbsolute(path);
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export class Inputs {
  private readonly stamps = new Map<string, string>();

  /** A folder counts as changed when a file comes or goes. */
  note(path: string): void {
    if (!this.stamps.has(path)) this.stamps.set(path, stamp(path));
  }

  read(path: string): Buffer {
    this.note(path);
    return withFile("read", shown(path), () => readFileSync(path));
  }

  /** The names in a folder, in a fixed order. What is no folder has none. */
  list(path: string): string[] {
    this.note(path);
    return isFolder(path) ? withFile("read", shown(path), () => readdirSync(path)).sort() : [];
  }

  haveChanged(): boolean {
    return [...this.stamps].some(([path, known]) => stamp(path) !== known);
  }
}
