// Prints a described tree as JSON or XML, line by line and without recursion.

import type { Element } from "./elements.ts";

/** A finished line, or an element that has yet to be laid out. */
type Piece = string | (() => Piece[]);

/** Indentation stops growing, or a chain of 20,000 terms would print a gigabyte of spaces. */
const indent = (depth: number) => "  ".repeat(Math.min(depth, 40));

export function* treeLines(root: Element, format: "json" | "xml"): Generator<string> {
  if (format === "xml") yield '<?xml version="1.0" encoding="UTF-8"?>';
  const pending = (format === "xml" ? xml(root, 0) : json(root, 0, "", "")).reverse();
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    if (typeof piece === "string") yield piece;
    else for (const inner of piece().reverse()) pending.push(inner);
  }
}

function json({ type, attributes, parts }: Element, depth: number, label: string, comma: string): Piece[] {
  const head = indent(depth) + label + JSON.stringify({ type, ...attributes });
  const inner = parts();
  if (inner.length === 0) return [head + comma];
  const commaAt = (index: number, list: unknown[]) => (index < list.length - 1 ? "," : "");
  const body = inner.flatMap(([name, content], index): Piece[] => {
    const key = `"${name}": `;
    const after = commaAt(index, inner);
    if (!Array.isArray(content)) return [() => json(content, depth + 1, key, after)];
    if (content.length === 0) return [`${indent(depth + 1)}${key}[]${after}`];
    const items = content.map((item, at) => () => json(item, depth + 2, "", commaAt(at, content)));
    return [`${indent(depth + 1)}${key}[`, ...items, `${indent(depth + 1)}]${after}`];
  });
  return [`${head.slice(0, -1)},`, ...body, `${indent(depth)}}${comma}`];
}

function xml({ type, attributes, parts }: Element, depth: number): Piece[] {
  let head = `${indent(depth)}<${type}`;
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined)
      head += ` ${name}="${String(value).replace(/[<>&"\t\n\r]/g, characterReference)}"`;
  }
  const body = parts().flatMap(([name, content]): Piece[] => {
    const items = [content].flat().map((item) => () => xml(item, depth + 2));
    if (items.length === 0) return [`${indent(depth + 1)}<${name}/>`];
    return [`${indent(depth + 1)}<${name}>`, ...items, `${indent(depth + 1)}</${name}>`];
  });
  return body.length === 0 ? [`${head}/>`] : [`${head}>`, ...body, `${indent(depth)}</${type}>`];
}

function characterReference(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}
