// Writes a package to its folder. A ledger there says which files are the build's, and no other is touched.

import { createHash } from "node:crypto";
import { chmodSync, lstatSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CommandError, withFile, writeAtomically } from "../files.ts";

export interface OutputFile {
  name: string;
  content: string | Uint8Array;
  /** A file of the same name that is not the build's may stay in its place. */
  isOptional?: boolean;
}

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

function readLedger(folder: string): Map<string, unknown> {
  const path = join(folder, ledgerName);
  if (digestAt(path) === undefined) return new Map();
  try {
    const entries = Object.entries(JSON.parse(readFileSync(path, "utf8")).written);
    return new Map(entries.filter(([name, known]) => !/[\\/\0]/.test(name) && known));
  } catch {
    throw new CommandError(`${path} is damaged: remove the old package, or build into another folder`);
  }
}

/** Gives the files that are now in the folder. Nothing changes unless every file can be written. */
export function writePackage(folder: string, files: OutputFile[]): OutputFile[] {
  if (withFile("write", folder, () => lstatSync(folder, { throwIfNoEntry: false }))?.isFile()) {
    throw new CommandError(`cannot write ${folder}: it is a file, and a package is a folder`);
  }
  const ledger = readLedger(folder);
  const isOurs = (name: string, found = digestAt(join(folder, name))) => found === ledger.get(name);
  const written = files.filter(({ name, isOptional }) => {
    const found = digestAt(join(folder, name));
    if (found === undefined || isOurs(name, found)) return true;
    if (isOptional) return false;
    const cause = ledger.has(name) ? "it has been changed since the last build" : "no build has written it";
    throw new CommandError(
      `will not overwrite ${join(folder, name)}: ${cause}. Move it, or build into another folder`,
    );
  });
  const digests = new Map(written.map(({ name, content }) => [name, digest(content)]));
  const stale = [...ledger.keys()].filter((name) => !digests.has(name) && isOurs(name));
  const content = `${JSON.stringify({ written: Object.fromEntries(digests) }, undefined, 2)}\n`;
  const changed = [...written, { name: ledgerName, content }].filter(
    (file) => digestAt(join(folder, file.name)) !== digest(file.content),
  );
  writeAtomically(changed.map((file) => [join(folder, file.name), file.content]));
  for (const file of changed) {
    if (typeof file.content === "string" && file.content.startsWith("#!"))
      chmodSync(join(folder, file.name), 0o755);
  }
  for (const name of stale) withFile("remove", name, () => rmSync(join(folder, name)));
  return written;
}
