// What a bundle's JavaScript imports, and so whether its Lua can be compiled as one whole program.

import { relative, resolve } from "node:path";
import { describeCosts, partOfMoonlift } from "../../link/program/costs.ts";
import { fileOf, luaId } from "../bundle.ts";
import { type Program, type Project, withForwardSlashes } from "../project.ts";
import { compilerDependencies, distributedFile, isMoonliftFile } from "../runtime-files.ts";

/** These make states of their own. Any other file may run Lua in the state that the bundle's modules share. */
const embeddingEntries = /^src\/(index|embed\/node)\.c?js$/;

function pathInMoonlift(file: string): string {
  return withForwardSlashes(relative(distributedFile(""), file));
}

/** The file that a whole program replaces. */
export const constantsFile = distributedFile("runtime/uses.js");

export interface Linked extends Program {
  /** JavaScript imports Moonlift too, and may use any part of the runtime. */
  sharesRuntime: boolean;
}

/** `imported` are the IDs of all that the JavaScript imports. Gives nothing if there may be Lua beyond them. */
export function linkBundle(project: Project, imported: Iterable<string>): Linked | undefined {
  const ids = [...imported];
  const ownFiles = ids.filter((id) => !luaId.test(id) && isMoonliftFile(id));
  if (!ownFiles.every((file) => embeddingEntries.test(pathInMoonlift(file)))) return undefined;
  const program = project.link(ids.filter((id) => luaId.test(id)).map(fileOf));
  return program && { ...program, sharesRuntime: ownFiles.length > 0 };
}

/** Whether JavaScript may import this although the survey has not seen it. */
export function wasForeseen({ modules, sharesRuntime }: Linked, id: string): boolean {
  if (luaId.test(id)) return modules.has(resolve(fileOf(id)));
  return !isMoonliftFile(id) || (sharesRuntime && embeddingEntries.test(pathInMoonlift(id)));
}

/** The cost of each Lua file and of each part of Moonlift, from the bytes that each module adds to a bundle. */
export function describeBundle(root: string, modules: [id: string, bytes: number][]): string {
  const isDependency = (id: string) =>
    compilerDependencies.some((name) => withForwardSlashes(id).includes(`/node_modules/${name}/`));
  const partOf = (id: string) => {
    if (luaId.test(id)) return withForwardSlashes(relative(root, fileOf(id)));
    return isMoonliftFile(id) || isDependency(id) ? partOfMoonlift(pathInMoonlift(id)) : "everything else";
  };
  return describeCosts(modules.map(([id, bytes]) => [partOf(id), bytes]));
}
