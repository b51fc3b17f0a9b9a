// What a package says about itself: from the options, then the author's package.json, then the rockspec.

import { basename, join } from "node:path";
import { CommandError } from "../files.ts";
import { isFile } from "../link/resolver.ts";
import { printable } from "../syntax/frame.ts";
import { type Inputs, shown } from "./inputs.ts";
import { faultOfName, isVersion, toLicense, toPackageName, toRepository, toVersion } from "./npm-names.ts";
import { isBuilt } from "./output.ts";
import type { Project } from "./project.ts";
import { releaseVersionOf } from "./rocks/find-rockspec.ts";
import { isDevelopmentVersion } from "./rocks/version.ts";

export interface MetadataOptions {
  name?: string;
  packageVersion?: string;
}

export type Fields = Record<string, unknown>;

export interface Metadata extends Fields {
  name: string;
  version: string;
}

/** The rest of a package.json is about the author's own folder: its scripts, its tools and its layout. */
const carried = `description keywords license author contributors maintainers funding homepage bugs repository
  publishConfig engines os cpu peerDependencies peerDependenciesMeta optionalDependencies`.split(/\s+/);

/** Empty if there is none beside the source. */
export function readAuthorsManifest({ folder }: Project, inputs: Inputs): Fields {
  const path = join(folder, "package.json");
  inputs.note(path);
  if (!isFile(path) || isBuilt(path)) return {};
  const text = String(inputs.read(path)).replace(/^\ufeff/, "");
  try {
    return Object(JSON.parse(text));
  } catch (error) {
    throw new CommandError(`cannot read ${shown(path)}: ${printable((error as Error).message)}`);
  }
}

/** `npm init` leaves empty texts and lists. */
function isFilledIn(value: unknown): boolean {
  return Boolean(value) && !(Array.isArray(value) && value.length === 0);
}

function nameOf({ rockspec, main, commands, folder }: Project, chosen: unknown, warnings: string[]): string {
  const own = rockspec?.name ?? main?.name ?? commands[0]?.name ?? basename(folder);
  const name = chosen ? String(chosen) : toPackageName(own);
  const fault = faultOfName(name);
  const advice = `Choose one with --name, such as @you/${toPackageName(name.replace(/^@.*\//, ""))}`;
  if (fault) warnings.push(`'${printable(name)}' will not do as a name: ${fault}. ${advice}`);
  else if (!chosen && name !== own) {
    warnings.push(`npm refuses the name '${printable(own)}', so the package is '${name}' (see --name)`);
  }
  return name;
}

function versionOf({ rockspec }: Project, own: unknown, warnings: string[]): string {
  const release = rockspec && releaseVersionOf(rockspec);
  const version = toVersion(release);
  if (!own && release && isDevelopmentVersion(release)) {
    warnings.push(`the rockspec is not a release's, so the version is ${version} (see --package-version)`);
  }
  if (!own) return version;
  if (typeof own !== "string" || !isVersion(own)) {
    throw new CommandError(`the version in package.json, ${JSON.stringify(own)}, is not one such as 1.2.0`);
  }
  if (release && !isDevelopmentVersion(release) && own !== version) {
    warnings.push(`the version is ${own}, from package.json, though the rockspec has ${printable(release)}`);
  }
  return own;
}

export function metadataOf(
  project: Project,
  authors: Fields,
  options: MetadataOptions,
  licenseInFile: string | undefined,
): { metadata: Metadata; warnings: string[] } {
  const { rockspec, isWhole } = project;
  const warnings: string[] = [];
  // One file may be any of several beside a package.json, whose name is then not its own.
  const identity = isWhole ? authors : {};
  const license = toLicense(rockspec?.license);
  if (license && typeof authors.license === "string" && authors.license && authors.license !== license) {
    const [own, other] = [authors.license, license].map(printable);
    warnings.push(`the licence is ${own}, from package.json, though the rockspec has ${other}`);
  }
  const metadata = {
    name: nameOf(project, options.name ?? identity.name, warnings),
    version: options.packageVersion ?? versionOf(project, identity.version, warnings),
    description: rockspec?.description,
    keywords: rockspec?.labels.length ? rockspec.labels : undefined,
    license: license ?? licenseInFile,
    homepage: rockspec?.homepage,
    bugs: rockspec?.issues,
    repository: toRepository(rockspec?.source),
    ...Object.fromEntries(
      carried.filter((key) => isFilledIn(authors[key])).map((key) => [key, authors[key]]),
    ),
  };
  return { metadata, warnings };
}
