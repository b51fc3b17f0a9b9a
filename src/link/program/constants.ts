// Gives a bundle its own runtime/uses.ts: the module of constants that says what the program makes use of.

import { transform } from "esbuild";
import * as anything from "../../../runtime/uses.ts";

/** What it leaves out stays as the runtime has it, which allows for anything. */
export type Uses = Partial<typeof anything>;

function literalsOf(uses: Uses): [name: string, literal: string][] {
  return Object.entries({ ...anything, ...uses }).map(([name, value]) => [
    name,
    JSON.stringify(value, (_key, part) => (part instanceof Uint8Array ? [...part] : part)),
  ]);
}

/** The module that takes the place of runtime/uses.ts. */
export function constantsModule(uses: Uses): string {
  return literalsOf(uses)
    .map(([name, literal]) => `export const ${name} = ${literal};\n`)
    .join("");
}

const importOfConstants = /^import \* as uses from "[./]+(runtime\/)?uses\.[jt]s";$/m;
/** What is left of an import that only dead code needed. No file of Moonlift's is imported for its effects. */
const emptyImports = /^import "[^"]+";\n/gm;

/** By the constants that a file reads, and then its code. An edit in watch mode rarely changes them. */
const recent = new Map<string, Promise<string>>();
const mostRecent = 2000;

/**
 * esbuild decides what to keep before it knows the value of an imported constant, and would keep all that a dead
 * branch names. So for esbuild the constants are defined in each file that imports them, and the dead branches go.
 */
export async function withConstants(code: string, uses: Uses): Promise<string> {
  if (!importOfConstants.test(code)) return code;
  const constants = literalsOf(uses).map(([name, literal]) => [`uses.${name}`, literal]);
  const read = constants.filter(([name]) => code.includes(name));
  const key = JSON.stringify(read) + code;
  if (!recent.has(key)) {
    if (recent.size === mostRecent) recent.clear();
    recent.set(key, fold(code.replace(importOfConstants, ""), Object.fromEntries(read)));
  }
  return recent.get(key) as Promise<string>;
}

async function fold(code: string, define: Record<string, string>): Promise<string> {
  const folded = await transform(code, { define, minifySyntax: true, charset: "utf8" });
  return folded.code.replace(emptyImports, "");
}
