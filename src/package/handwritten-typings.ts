// Declarations that the author has written, which take the place of the generated ones.

import { basename, dirname, join, resolve } from "node:path";
import { isFile } from "../link/resolver.ts";
import { block, quote } from "./declarations/spelling.ts";
import type { Export, Stems } from "./exports.ts";
import type { Inputs } from "./inputs.ts";
import type { Fields } from "./metadata.ts";
import { isBuilt, type OutputFile } from "./output.ts";

const relativeSpecifier = /(?<=\b(?:from|import|import\(|require\()\s*)(["'])(\.\.?\/.*?)(?:\.[cm]?js)?\1/g;
const typeExport = /\bexport\s+(?:declare\s+)?(?:abstract\s+)?(?:interface|type|class|enum)\s+([\w$]+)/g;

/** Without its comments, and with nothing between braces but in a list of exports. */
function topLevelOf(text: string): string {
  let depth = 0;
  const parts = text.replace(/\/\*.*?\*\/|(?<=^|\s)\/\/[^\n]*/gs, "").split(/(?=[{}])/);
  const isKept = (part: string, index: number) => {
    depth += part.startsWith("{") ? 1 : part.startsWith("}") ? -1 : 0;
    return depth === 0 || (depth === 1 && parts[index - 1]?.trimEnd().endsWith("export"));
  };
  return parts.filter(isKept).join("");
}

/** The number of type parameters in the `<…>` with which a text starts. */
function arityOf(text: string): number {
  let [depth, count] = [0, 1];
  if (!text.startsWith("<")) return 0;
  for (const [mark] of text.matchAll(/=>|[<>()[\],]/g)) {
    if (mark === ",") count += Number(depth === 1);
    else if (mark !== "=>") depth += "<([".includes(mark) ? 1 : -1;
    if (depth === 0) break;
  }
  return count;
}

/** A namespace that only exported an import again would count as a value, so each type gets an alias. */
function aliasesOf(outline: string): string[] {
  const aliases = [...outline.matchAll(typeExport)].map((match): [string, string] => {
    const arity = arityOf(outline.slice(match.index + match[0].length).trimStart());
    const list = (suffix: string) =>
      arity === 0 ? "" : `<${Array.from({ length: arity }, (_, index) => `$${index}${suffix}`).join(", ")}>`;
    const excuse = arity === 0 ? "" : "// @ts-ignore: the parameters' bounds are not repeated.\n";
    return [match[1], `${excuse}type ${match[1]}${list(" = any")} = $module.${match[1]}${list("")};`];
  });
  return [...new Map(aliases).values()];
}

/** `require` gives the default export. Declarations without one describe the same fields by their names. */
function forRequire(outline: string, stem: string): string {
  const hasDefault = /\bexport\s+default\b|\bas\s+default\b/.test(outline);
  return `import type * as $module from ${quote(`./${stem}.js`)} with { "resolution-mode": "import" };
declare const $library: typeof $module${hasDefault ? ".default" : ""};
declare namespace $library ${block(aliasesOf(outline))}
export = $library;
`;
}

/** For declarations that end in `export =`, and so describe what `require` gives. */
function forImport({ stem, names }: Export): string {
  const fields = names.map(
    (name) =>
      `declare const $${name}: typeof library extends { ${name}: infer Field } ? Field : any;\n` +
      `export { $${name} as ${name} };\n`,
  );
  return `import library from ${quote(`./${stem}.cjs`)};\nexport default library;\n${fields.join("")}`;
}

export class HandwrittenTypings {
  private readonly stems: Stems;
  private readonly inputs: Inputs;
  /** What each of the author's files is called in the package, whose folder is flat. */
  private readonly placed = new Map<string, string>();

  /** `leading` are the places for the main module's declarations, other than beside it. */
  constructor(exports: Export[], leading: string[], stems: Stems, inputs: Inputs) {
    this.stems = stems;
    this.inputs = inputs;
    for (const { subpath, stem, module } of exports) {
      const beside = `${module.file.replace(/\.lua$/, "")}.d.ts`;
      const file = [beside, ...(subpath === "." ? leading : [])].find((path) => this.isAuthors(path));
      if (file) this.placed.set(file, stem);
    }
  }

  /** `undefined` if the author has written none for it. */
  filesFor(exported: Export): OutputFile[] | undefined {
    const { stem } = exported;
    const [file] = [...this.placed].find(([, placed]) => placed === stem) ?? [];
    if (file === undefined) return undefined;
    const others: OutputFile[] = [];
    const content = this.copy(file, others);
    const [esm, cjs] = [`${stem}.d.ts`, `${stem}.d.cts`];
    const outline = topLevelOf(content);
    if (/\bexport\s*=/.test(outline)) {
      return [{ name: cjs, content }, { name: esm, content: forImport(exported) }, ...others];
    }
    // If the package is built where its source is, the copy is the author's own file.
    return [
      { name: esm, content, isOptional: true },
      { name: cjs, content: /\bexport\b/.test(outline) ? forRequire(outline, stem) : content },
      ...others,
    ];
  }

  private isAuthors(path: string): boolean {
    this.inputs.note(path);
    return isFile(path) && !isBuilt(path);
  }

  /** Adds to `others` the declarations that it imports. */
  private copy(file: string, others: OutputFile[]): string {
    return String(this.inputs.read(file)).replace(relativeSpecifier, (specifier, _, path: string) => {
      const stem = resolve(dirname(file), path.replace(/\.d(\.ts)?$/, ""));
      const target = [`${stem}.d.ts`, join(stem, "index.d.ts")].find((each) => this.isAuthors(each));
      if (target === undefined) return specifier;
      if (!this.placed.has(target)) {
        const placed = this.stems.fresh(basename(stem));
        this.placed.set(target, placed);
        others.push({ name: `${placed}.d.ts`, content: this.copy(target, others), isOptional: true });
      }
      return quote(`./${this.placed.get(target)}.js`);
    });
  }
}

/** Where a project's own package.json says that its types are, and where they are by custom. */
export function leadingTypings(folder: string, { types, typings }: Fields): string[] {
  const named = [types, typings].filter((path) => typeof path === "string" && /\.d\.[cm]?ts$/.test(path));
  return [...named, "index.d.ts"].map((path) => resolve(folder, String(path)));
}
