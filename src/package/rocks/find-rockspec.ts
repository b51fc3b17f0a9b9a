// Chooses among the rockspecs of a project, as `luarocks make` does.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { CommandError } from "../../files.ts";
import { printable } from "../../syntax/frame.ts";
import { shown } from "../inputs.ts";
import { likelyNames, type Rockspec, rockspecFolders } from "./rockspec.ts";
import { compareVersions, isDevelopmentVersion } from "./version.ts";

interface RockspecFile {
  path: string;
  /** Both are empty if the file's name is not of the form `shop-1.0-1.rockspec`. */
  rock: string;
  version: string;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    // The folders above a file need not be the author's to read.
    return [];
  }
}

/** The newest first. */
function rockspecsIn(project: string): RockspecFile[] {
  const folders = [project, ...rockspecFolders.map((name) => join(project, name))];
  const files = folders.flatMap((folder) =>
    namesIn(folder)
      .filter((name) => /.\.rockspec$/.test(name))
      .map((name) => {
        const [, rock = "", version = ""] = /^(.*)-([^-]+-\d+)\.rockspec$/s.exec(name) ?? [];
        return { path: join(folder, name), rock: rock.toLowerCase(), version };
      }),
  );
  return files.sort((left, right) => compareVersions(right.version, left.version));
}

/** The newest rockspec of each rock. One whose name has no version hides the others. */
export function newestRockspecs(folder: string): RockspecFile[] {
  const all = rockspecsIn(folder);
  const unnamed = all.filter(({ rock }) => rock === "");
  if (unnamed.length > 0) return unnamed;
  return all.filter((file) => file === all.find(({ rock }) => rock === file.rock));
}

/** Among several rocks, it is the one that the folder is named after. */
export function findRockspec(folder: string): string | undefined {
  const files = newestRockspecs(folder);
  if (files.length <= 1) return files[0]?.path;
  const own = likelyNames(basename(folder).toLowerCase()).flatMap((name) =>
    files.filter(({ rock }) => rock === name),
  );
  if (own.length > 0) return own[0].path;
  const names = files.map(({ path }) => printable(shown(path))).join(", ");
  throw new CommandError(`${shown(folder)} has the rockspecs of several rocks. Name one of them: ${names}`);
}

/** A development rockspec has no number, so the project's newest release lends its own. */
export function releaseVersionOf({ folder, name = "", version }: Rockspec): string | undefined {
  if (version === undefined || !isDevelopmentVersion(version)) return version;
  const isRelease = (file: RockspecFile) =>
    file.rock === name.toLowerCase() && !isDevelopmentVersion(file.version);
  return rockspecsIn(folder).find(isRelease)?.version ?? version;
}
