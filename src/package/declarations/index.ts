// TypeScript declarations for a compiled module, from its LuaLS annotations and its code. Nothing here does I/O.
//
// For one file: `declarationsOf(analyseModule(source, { filename, lua }))`.

import { exportedNames, type Outline } from "../../analysis/capabilities/outline.ts";
import type { ModuleFacts } from "../../link/module-facts.ts";
import { boundaryDeclarations, boundaryTypes } from "./boundary.ts";
import { Catalog, type Value } from "./catalog.ts";
import { block, docComment, freshName, quote } from "./spelling.ts";
import { ValuePrinter } from "./values.ts";

interface DeclarationOptions {
  /** A CommonJS module is the chunk's result itself. The default is `"esm"`. */
  format?: "esm" | "cjs";
  /** The whole program's annotations, when the module is part of one. */
  catalog?: Catalog;
  /** Whether to export the types of all the catalog's modules, and not only this one's. */
  exportsAllTypes?: boolean;
  /** The names from `boundaryDeclarations` that the module exports too. */
  extras?: string[];
}

function namedExports(
  { outline: result, module }: Value,
  printer: ValuePrinter,
  libraryType: string,
  extras: string[],
): string[] {
  const taken = new Set(["library", "globalThis", "Symbol", "require", "exports", ...extras]);
  const listed = new Set(libraryType.match(/(?<=\n {2})\w+(?=: )/g));
  return exportedNames(result).map((name) => {
    const outline = result.fields.get(name) as Outline;
    const local = freshName(name, taken);
    // An annotation may have given the whole table a type that lacks the field.
    const type = listed.has(name)
      ? `(typeof library)[${quote(name)}]`
      : `typeof library extends { ${quote(name)}: infer Field } ? Field : any`;
    const declaration = `declare const ${local}: ${type};`;
    const comment = printer.commentOf({ outline, module });
    return local === name
      ? `${comment}export ${declaration}`
      : `${comment}${declaration}\nexport { ${local} as ${name} };`;
  });
}

export function declarationsOf(module: ModuleFacts, options: DeclarationOptions = {}): string {
  const { format = "esm", catalog = new Catalog([module], () => undefined), extras = [] } = options;
  const printer = new ValuePrinter(catalog);
  const { result } = module.outlines;
  const libraryType = result ? printer.typeOf({ outline: result, module }) : "any";
  const comment = result ? printer.commentOf({ outline: result, module }) : "";
  const shown = (options.exportsAllTypes ? catalog.modules : [module]).flatMap((each) =>
    catalog.definedIn(each),
  );
  for (const definition of shown) printer.types.mention(definition);
  const types: string[] = [];
  // Declaring one type can mention another, which the iteration then reaches.
  for (const [definition, name] of printer.types.mentioned) {
    types.push(
      `${docComment(definition.text)}${format === "esm" ? "export " : ""}${printer.declare(definition, name)}`,
    );
  }
  const parts = [...types, `${comment}declare const library: ${libraryType};`];
  for (const [name, text] of Object.entries(boundaryTypes))
    if (parts.some((part) => part.includes(`${name}<`))) parts.unshift(text);
  if (format === "esm") {
    const whole = catalog.resultOf(module);
    parts.push(
      "export default library;",
      ...(whole ? namedExports(whole, printer, libraryType, extras) : []),
    );
    parts.push(...extras.map((name) => boundaryDeclarations[name]));
  } else {
    const names = [...printer.types.mentioned.values()];
    if (names.length > 0)
      parts.push(`declare namespace library ${block([`export type { ${names.join(", ")} };`])}`);
    parts.push("export = library;");
  }
  return `${parts.join("\n\n")}\n`;
}
