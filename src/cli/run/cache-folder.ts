// The folder in which `moonlift run` keeps compiled files. It is only an aid, so nothing here ever fails.

import { mkdirSync, readdirSync, statSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { ifPossible } from "../../../runtime/engine/if-possible.ts";
import { readSealed, writeSealed } from "./sealed-file.ts";

const largestTotal = 256 * 2 ** 20;
/** An entry, or the draft of one. Nothing else in the folder is ever removed. */
const ownName = /^[\da-f]+\.moonlift-chunk(\.\d+)?$/;

function userCaches({ XDG_CACHE_HOME, LOCALAPPDATA, HOME }: NodeJS.ProcessEnv): string | undefined {
  if (process.platform === "win32") return LOCALAPPDATA;
  return XDG_CACHE_HOME || (HOME && join(HOME, process.platform === "darwin" ? "Library/Caches" : ".cache"));
}

/** Nothing if the user has switched the cache off, or has no place for one. */
export function findCacheFolder(): string | undefined {
  const chosen = process.env.MOONLIFT_CACHE;
  if (chosen) return chosen === "off" ? undefined : chosen;
  const caches = userCaches(process.env);
  return caches ? join(caches, "moonlift") : undefined;
}

/** The key need not be unique: an entry says in full what it was made from. */
export function entryName(key: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < key.length; index++) hash = Math.imul(hash ^ key.charCodeAt(index), 0x1000193);
  return `${(hash >>> 0).toString(16)}.moonlift-chunk`;
}

/** An entry holds code that will run, so one that belongs to another user is ignored. */
export function readEntry(folder: string, name: string): Buffer | undefined {
  const path = join(folder, name);
  return ifPossible(() => {
    const owner = statSync(path, { throwIfNoEntry: false })?.uid;
    return owner !== undefined && owner === (process.getuid?.() ?? owner) ? readSealed(path) : undefined;
  });
}

export function writeEntries(folder: string, entries: Map<string, () => Uint8Array[]>): void {
  ifPossible(() => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const [name, encode] of entries) writeSealed(join(folder, name), encode(), 0o600);
    removeOldest(folder);
  });
}

function removeOldest(folder: string): void {
  const entries = readdirSync(folder)
    .filter((name) => ownName.test(name))
    .map((name) => ({ name, status: statSync(join(folder, name)) }))
    .sort((one, other) => other.status.mtimeMs - one.status.mtimeMs);
  let total = 0;
  for (const { name, status } of entries) {
    total += status.size;
    if (total > largestTotal) unlinkSync(join(folder, name));
  }
}
