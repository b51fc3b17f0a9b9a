// The only ways in which text from a Lua file enters a declaration. None of them can end what it is part of.

import * as js from "../../lower/javascript/builders.ts";
import { identifierFrom } from "../../lower/javascript/names.ts";

/** TypeScript's own words, and the names of types that the declarations use. */
const takenByTypes = new Set(
  `any unknown never object string number boolean bigint symbol keyof infer readonly unique asserts is as abstract
  intrinsic out type Promise Awaited Parameters ReturnType Error ErrorConstructor Uint8Array LuaFunction LuaError
  LuaResults LimitError NonNullable Iterable Iterator IterableIterator library globalThis`.split(/\s+/),
);

export function quote(text: string): string {
  return js.string(text).raw as string;
}

/** Quoted unless it is a plain word. `new` would be read as a construct signature. */
export function propertyName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) && name !== "new" ? name : quote(name);
}

/** An identifier that is not yet in `taken`, to which it is added. */
export function freshName(text: string, taken: Set<string>): string {
  let name = identifierFrom(text);
  while (taken.has(name)) name += "_";
  taken.add(name);
  return name;
}

export function freshTypeName(text: string, taken: Set<string>): string {
  return freshName(takenByTypes.has(text) ? `${text}_` : text, taken);
}

export function docComment(lines: string[]): string {
  const text = lines
    .join("\n")
    .replace(/[^\t\n -~\xa0-\u2027\u202a-\uffff]/g, " ")
    .replace(/(?<=\*)\/|(?<=<)[/!]|(?<=source(?:Mapping)?URL)=/g, "\\$&")
    .trim();
  if (text === "") return "";
  if (!text.includes("\n")) return `/** ${text} */\n`;
  const body = text.split("\n").map((line) => ` * ${line}`.trimEnd());
  return `/**\n${body.join("\n")}\n */\n`;
}

export function block(members: string[]): string {
  return members.length === 0 ? "{}" : `{\n${members.join("\n").replace(/^/gm, "  ")}\n}`;
}
