// The README and the licences that go into a package: the author's own, and those of the rocks that it bundles.

import { join } from "node:path";
import { isFile } from "../link/resolver.ts";
import { printable } from "../syntax/frame.ts";
import type { Graph } from "./graph.ts";
import { type Inputs, shown } from "./inputs.ts";
import { isBuilt, type OutputFile } from "./output.ts";
import type { Project } from "./project.ts";
import type { InstalledRock } from "./rocks/tree.ts";

const noticesName = "THIRD-PARTY-LICENSES.txt";
const readmeName = /^readme(\.(md|markdown|txt|rst|adoc))?$/i;
/** As in `MIT-LICENSE.txt`, `LICENSE-APACHE`, `COPYING.LESSER` and `COPYRIGHT`. */
const licenseName = /(^|[-_. ])(licen[cs]e|unlicense|copying|copyright|notice)($|[-_. ])/i;
const codeName = /\.(lua|tl|moon|[cm]?[jt]s|json|ya?ml|toml|sh|py|[ch]|rockspec|tmp)$/i;

function isLicense(name: string): boolean {
  return !name.startsWith(".") && licenseName.test(name) && !codeName.test(name);
}

function filesIn(folder: string, isWanted: (name: string) => boolean, inputs: Inputs): OutputFile[] {
  return inputs
    .list(folder)
    .filter((name) => isWanted(name) && isFile(join(folder, name)))
    .map((name) => ({ name, content: inputs.read(join(folder, name)), isOptional: true }));
}

export function ownDocuments({ folder }: Project, inputs: Inputs): OutputFile[] {
  const isDocument = (name: string) =>
    (readmeName.test(name) || isLicense(name)) && !isBuilt(join(folder, name));
  return filesIn(folder, isDocument, inputs);
}

/** What `license` can say when only the files tell. */
export function licenseIn(documents: OutputFile[]): string | undefined {
  const files = documents.filter(({ name }) => isLicense(name) && !/^(notice|third)/i.test(name));
  const isMit = ({ content }: OutputFile) =>
    /\bMIT License\b|hereby\s+granted,\s+free\s+of\s+charge.*\bsublicense,/is.test(String(content));
  if (files.length === 0) return undefined;
  return files.every(isMit) ? "MIT" : `SEE LICENSE IN ${files.find((file) => !isMit(file))?.name}`;
}

function noticeOf(rock: InstalledRock, inputs: Inputs, warnings: string[]): string {
  const { name, version, folder, rockspec } = rock;
  const places = [folder, join(folder, "doc"), join(folder, "docs")];
  const texts = places.flatMap((place) => filesIn(place, isLicense, inputs));
  if (texts.length === 0) {
    const stated = rockspec?.license ? `only as '${printable(rockspec.license)}'` : "not at all";
    warnings.push(
      `${name} is bundled, but has installed no licence file: ${noticesName} states it ${stated}`,
    );
  }
  const heading = [
    `${name} ${version}`,
    rockspec?.homepage,
    rockspec?.license && `Licence: ${rockspec.license}`,
  ];
  return [heading.filter(Boolean).join("\n"), ...texts.map(({ content }) => String(content).trim())].join(
    "\n\n",
  );
}

/** Adds one file for all the rocks of which the package has a module. It starts with the author's own of that name. */
export function withThirdPartyNotices(
  own: OutputFile[],
  { tree }: Project,
  { modules }: Graph,
  inputs: Inputs,
): { files: OutputFile[]; warnings: string[] } {
  const bundled = [...modules.values()].filter(({ file }) => tree.holds(file));
  const rocks = new Set(bundled.flatMap(({ file }) => tree.ownerOf(file) ?? []));
  const unowned = bundled.filter(({ file }) => !tree.ownerOf(file)).map(({ name }) => printable(name));
  const warnings: string[] = [];
  if (unowned.length > 0) {
    warnings.push(`${shown(tree.folder)} has no record of the licence of ${unowned.join(", ")}`);
  }
  if (rocks.size === 0) return { files: own, warnings };
  const notices = [...rocks]
    .sort((left, right) => (left.name < right.name ? -1 : 1))
    .map((rock) => noticeOf(rock, inputs, warnings));
  const earlier = own.filter(({ name }) => name === noticesName);
  const parts = [
    ...earlier.map(({ content }) => String(content)),
    "This package contains code compiled from these rocks.",
    ...notices,
  ];
  const content = `${parts.join(`\n\n${"-".repeat(79)}\n`)}\n`;
  return {
    files: [...own.filter((file) => !earlier.includes(file)), { name: noticesName, content }],
    warnings,
  };
}
