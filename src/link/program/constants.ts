// Gives a bundle its own runtime/uses.ts: the module of constants that says what the program makes use of.

import { build, type Plugin } from "esbuild";
import * as anything from "../../../runtime/uses.ts";

/** What it leaves out stays as the runtime has it, which allows for anything. */
export type Uses = Partial<typeof anything>;

function literalOf(value: unknown): string {
  return JSON.stringify(value, (_key, part) => (part instanceof Uint8Array ? [...part] : part));
}

/** The module that takes the place of runtime/uses.ts. */
export function constantsModule(uses: Uses): string {
  const constants = Object.entries({ ...anything, ...uses });
  // esbuild takes no value for a constant once it has passed one that is an object.
  constants.sort(([, one], [, other]) => Number(typeof one === "object") - Number(typeof other === "object"));
  return constants.map(([name, value]) => `export const ${name} = ${literalOf(value)};\n`).join("");
}

const constantsSpecifier = /^(\.\.?\/)+(runtime\/)?uses\.[jt]s$/;
const importsConstants = /from "(\.\.?\/)+(runtime\/)?uses\.[jt]s"/;

/** By the constants, and then by the file. An edit in watch mode rarely changes either. */
const recent = new Map<string, Map<string, Promise<string>>>();
const mostRecent = 16;

/**
 * esbuild decides what to keep before it knows the value of an imported constant, and would keep all that a dead
 * branch names. So each file of the runtime is first bundled with the constants alone, and their values show.
 */
export async function withConstants(code: string, uses: Uses): Promise<string> {
  if (!importsConstants.test(code)) return code;
  const constants = constantsModule(uses);
  const known = recent.get(constants) ?? new Map<string, Promise<string>>();
  if (!recent.has(constants) && recent.size === mostRecent) recent.clear();
  recent.set(constants, known);
  if (!known.has(code)) known.set(code, inline(code, constants));
  return known.get(code) as Promise<string>;
}

async function inline(code: string, constants: string): Promise<string> {
  const onlyConstants: Plugin = {
    name: "constants",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /./ }, ({ path }) =>
        constantsSpecifier.test(path) ? { path: "uses", namespace: "constants" } : { path, external: true },
      );
      onLoad({ filter: /./, namespace: "constants" }, () => ({ contents: constants }));
    },
  };
  const { outputFiles } = await build({
    stdin: { contents: code },
    plugins: [onlyConstants],
    bundle: true,
    minifySyntax: true,
    format: "esm",
    charset: "utf8",
    write: false,
    tsconfigRaw: {},
    logLevel: "silent",
  });
  return outputFiles[0].text;
}
