// Writes a package to its folder. A ledger there says which files are the build's, and no other is touched.
//
// The ledger holds the digest of each file. While a build replaces the files it holds their coming digests too, as
// `pending`, so that wherever the build is killed, the next one knows every file that it finds.

import { createHash } from "node:crypto";
import { lstatSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { CommandError, removeDrafts, withFile, writeAtomically } from "../files.ts";

export interface OutputFile {
  name: string;
  content: string | Uint8Array;
  /** A file of the same name that is not the build's may stay in its place. */
  isOptional?: boolean;
}

type Digests = Map<string, string>;

const ledgerName = ".moonlift-build.json";

function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** `undefined` if nothing is there. A link or a folder matches no digest. */
function digestAt(path: string): string | undefined {
  return withFile("read", path, () => {
    const found = lstatSync(path, { throwIfNoEntry: false });
    return found && (found.isFile() ? digest(readFileSync(path)) : "");
  });
}

/** The digests under which each file is the build's. */
function readLedger(folder: string): Map<string, unknown[]> {
  const path = join(folder, ledgerName);
  const ledger = new Map<string, unknown[]>();
  if (digestAt(path) === undefined) return ledger;
  try {
    const { written, pending = {} } = JSON.parse(readFileSync(path, "utf8"));
    for (const [name, known] of [...Object.entries(written), ...Object.entries(pending)]) {
      if (!/[\\/\0]/.test(name) && known) ledger.set(name, [...(ledger.get(name) ?? []), known]);
    }
    return ledger;
  } catch {
    throw new CommandError(`${path} is damaged: remove the old package, or build into another folder`);
  }
}

function writeLedger(folder: string, written: Digests, pending?: Digests): void {
  const ledger = { written: Object.fromEntries(written), pending: pending && Object.fromEntries(pending) };
  const content = `${JSON.stringify(ledger, undefined, 2)}\n`;
  const path = join(folder, ledgerName);
  if (digestAt(path) !== digest(content)) writeAtomically([[path, content]]);
}

/** The files of a folder that are as a build wrote them. */
function builtFiles(folder: string, ledger: Map<string, unknown[]>): Digests {
  const built: Digests = new Map();
  for (const [name, known] of ledger) {
    const found = digestAt(join(folder, name));
    if (found && known.includes(found)) built.set(name, found);
  }
  return built;
}

/** Whether a build wrote this file, and so not the author. */
export function isBuilt(path: string): boolean {
  return readLedger(dirname(path)).has(basename(path));
}

/** Gives the files that are now in the folder. None of them changes unless all can be written. */
export function writePackage(folder: string, files: OutputFile[]): OutputFile[] {
  const existing = withFile("write", folder, () => lstatSync(folder, { throwIfNoEntry: false }));
  if (existing?.isFile()) {
    throw new CommandError(`cannot write ${folder}: it is a file, and a package is a folder`);
  }
  const ledger = readLedger(folder);
  const before = builtFiles(folder, ledger);
  const written = files.filter(({ name, content, isOptional }) => {
    const found = before.has(name) ? undefined : digestAt(join(folder, name));
    if (found === undefined) return true;
    if (isOptional) return false;
    if (found === digest(content)) return true;
    const cause = ledger.has(name) ? "it has been changed since the last build" : "no build has written it";
    throw new CommandError(
      `will not overwrite ${join(folder, name)}: ${cause}. Move it, or build into another folder`,
    );
  });
  const after: Digests = new Map(written.map(({ name, content }) => [name, digest(content)]));
  const changed = written.filter(({ name }) => before.get(name) !== after.get(name));
  if (existing) removeDrafts(folder, (name) => name === ledgerName || ledger.has(name) || after.has(name));
  if (changed.length > 0) writeLedger(folder, before, after);
  writeAtomically(changed.map(({ name, content }) => [join(folder, name), content]));
  for (const name of before.keys()) {
    if (!after.has(name)) withFile("remove", name, () => rmSync(join(folder, name), { force: true }));
  }
  writeLedger(folder, after);
  return written;
}
