// `import source from "./a.lua" with { type: "text" }`, for the tools that do not know that attribute themselves.

import { readFileSync } from "node:fs";
import type * as Js from "estree";
import { luaId } from "./bundle.ts";

type ContentType = "text" | "bytes";

export function isContentType(type: unknown): type is ContentType {
  return type === "text" || type === "bytes";
}

/** A module whose default export is what the file holds. */
export function contentsModule(file: string, type: ContentType): string {
  const bytes = readFileSync(file);
  const value =
    type === "text" ? JSON.stringify(new TextDecoder().decode(bytes)) : `new Uint8Array([${bytes.join()}])`;
  return `export default ${value};\n`;
}

/** Rollup and its relatives tell modules apart by their IDs alone, so the attribute becomes a query. */
function withContentType(specifier: string, type: ContentType): string {
  return `${specifier}${specifier.includes("?") ? "&" : "?"}lua-${type}`;
}

export function contentTypeOf(id: string): ContentType | undefined {
  return /[?&]lua-(text|bytes)(?:&|$)/.exec(id)?.[1] as ContentType | undefined;
}

/** Most modules fail this test, and need not be parsed. */
export const mayImportContents = /\.lua(\?[^"'\s]*)?["'][\s,{"']*with\b/;

type Placed<Node> = Node & { start: number; end: number };
type Import = Placed<
  Js.ImportDeclaration | Js.ExportNamedDeclaration | Js.ExportAllDeclaration | Js.ImportExpression
>;

function* importsIn(node: unknown): Generator<Import> {
  if (typeof node !== "object" || node === null) return;
  if ("type" in node && /^(Import|Export)/.test(String(node.type)) && (node as Import).source)
    yield node as Import;
  for (const child of Object.values(node)) yield* importsIn(child);
}

function fieldOf(fields: (Js.Property | Js.ImportAttribute | Js.SpreadElement)[], name: string) {
  const isNamed = ({ key }: { key: Js.Node }) =>
    ("name" in key ? key.name : (key as Js.Literal).value) === name;
  return fields.filter((field) => "key" in field).find(isNamed)?.value;
}

function attributeOf(node: Import): unknown {
  const fieldsOf = (value?: Js.Node | null) => (value?.type === "ObjectExpression" ? value.properties : []);
  const attributes =
    node.type === "ImportExpression" ? fieldsOf(fieldOf(fieldsOf(node.options), "with")) : node.attributes;
  return (fieldOf(attributes ?? [], "type") as Js.Literal | undefined)?.value;
}

/**
 * They lose attributes before a plugin can see them, so the importer is rewritten. The query takes
 * the place of the longer attribute, and all else stays where it was, which keeps the importer's source map true.
 */
export function attributesAsQueries(code: string, tree: unknown): string {
  let result = code;
  for (const node of importsIn(tree)) {
    const { value, start } = node.source as Placed<Js.Literal>;
    const type = attributeOf(node);
    if (typeof value !== "string" || !luaId.test(value) || !isContentType(type)) continue;
    const end = code.lastIndexOf("}", node.end - 1) + 1;
    const specifier = JSON.stringify(withContentType(value, type));
    const [firstLine, ...otherLines] = code.slice(start, end).replace(/./g, " ").split("\n");
    const replacement = [specifier.padEnd(firstLine.length), ...otherLines].join("\n");
    const offset = result.length - code.length;
    result = result.slice(0, start + offset) + replacement + result.slice(end + offset);
  }
  return result;
}
