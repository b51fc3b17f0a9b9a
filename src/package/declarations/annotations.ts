// Reads the comments of a chunk as LuaLS annotations. A line that makes no sense is left out, never an error.

import type * as Lua from "../../syntax/ast.ts";
import { readableText } from "../../syntax/source.ts";
import { type LuaType, named, type Slot, TypeReader } from "./type-syntax.ts";

interface DescribedSlot extends Slot {
  description: string;
}

export interface Generic {
  name: string;
  bound?: LuaType;
}

/** A `@class`, an `@alias` or an `@enum`. */
export interface TypeDefinition {
  tag: "class" | "alias" | "enum";
  name: string;
  generics: string[];
  /** The parents of a class, or the alternatives of an alias. */
  types: LuaType[];
  fields: DescribedSlot[];
  others?: [key: LuaType, value: LuaType];
  text: string[];
}

/** What a run of comment lines says about the code below it. */
export interface Annotation {
  text: string[];
  generics: Generic[];
  parameters: DescribedSlot[];
  results: DescribedSlot[];
  overloads: LuaType[];
  type?: LuaType;
  isPrivate: boolean;
  /** The last one describes the code below. */
  definitions: TypeDefinition[];
}

function separated<Item>(reader: TypeReader, item: () => Item | undefined): Item[] {
  const items: Item[] = [];
  do {
    const next = item();
    if (next !== undefined) items.push(next);
  } while (reader.take(","));
  return items;
}

function readSlot(reader: TypeReader, name: string): DescribedSlot {
  const isOptional = reader.take("?", true) !== undefined;
  return { name, isOptional, type: reader.type() ?? named("any"), description: reader.rest() };
}

// @return type [name | ...] {',' type [name]} [description]
function readResults(reader: TypeReader): DescribedSlot[] {
  const results = separated(reader, () => {
    const type = reader.type();
    const name = reader.take(/\.\.\.|\w+\??(?=\s*(,|#))/y) ?? "";
    if (type?.kind === "name" && type.name === "...") {
      return { name: "...", isOptional: false, type: named("any"), description: "" };
    }
    return type && { name, isOptional: name.endsWith("?"), type, description: "" };
  });
  if (results.length > 0) results[0].description = reader.rest();
  return results;
}

function readDefinition(tag: TypeDefinition["tag"], reader: TypeReader, annotation: Annotation): void {
  const listsKeys = reader.take(/\([\w, ]*\)/y) === "(key)";
  const name = reader.name();
  if (name === undefined) return;
  const generics = reader.take("<", true) ? separated(reader, () => reader.name()) : [];
  reader.take(">");
  const hasTypes = tag === "alias" || reader.take(":");
  const types = listsKeys ? [named("string")] : hasTypes ? separated(reader, () => reader.type()) : [];
  const text = [...annotation.text.splice(0), reader.rest()];
  annotation.definitions.push({ tag, name, generics, types, fields: [], text });
}

function readField(reader: TypeReader, annotation: Annotation, owner: TypeDefinition): void {
  const scope = reader.take(/(public|private|protected|package)(?=\s+\S+\s+\S)/y);
  const text = annotation.text.splice(0);
  if (scope !== undefined && scope !== "public") return;
  const key = reader.take("[") ? reader.type() : undefined;
  reader.take("]");
  const name = key?.kind === "literal" ? String(key.value) : key ? "" : reader.name();
  if (name === undefined) return;
  const slot = readSlot(reader, name);
  if (key && key.kind !== "literal") owner.others = [key, slot.type];
  else owner.fields.push({ ...slot, description: [...text, slot.description].join("\n") });
}

function readTag(tag: string, reader: TypeReader, annotation: Annotation): void {
  const latest = annotation.definitions.at(-1);
  if (tag === "class" || tag === "alias" || tag === "enum") readDefinition(tag, reader, annotation);
  else if (tag === "field" && latest) readField(reader, annotation, latest);
  else if (tag === "param") annotation.parameters.push(readSlot(reader, reader.name() ?? ""));
  else if (tag === "vararg") annotation.parameters.push(readSlot(reader, "..."));
  else if (tag === "return") annotation.results = annotation.results.concat(readResults(reader));
  else if (tag === "overload") annotation.overloads.push(reader.type() ?? named("any"));
  else if (tag === "private" || tag === "protected" || tag === "package") annotation.isPrivate = true;
  else if (tag === "deprecated" || tag === "see") annotation.text.push(`@${tag} ${reader.rest()}`);
  else if (tag === "type") {
    annotation.type = reader.type();
    annotation.text.push(reader.rest());
  } else if (tag === "generic") {
    const generics = separated(reader, () => {
      const name = reader.name();
      return name === undefined ? name : { name, bound: reader.take(":") ? reader.type() : undefined };
    });
    annotation.generics = annotation.generics.concat(generics);
  }
}

/** Each line is a comment without its first two dashes. */
function readAnnotation(lines: string[]): Annotation {
  const annotation: Annotation = {
    text: [],
    generics: [],
    parameters: [],
    results: [],
    overloads: [],
    isPrivate: false,
    definitions: [],
  };
  for (const line of lines) {
    const reader = new TypeReader(line);
    const tag = reader.take(/-\s*@\w+/y, true)?.split("@")[1];
    if (tag !== undefined) readTag(tag, reader, annotation);
    else if (reader.take(/-\s?\|[+>]?/y, true)) addAlternative(annotation, reader.type());
    else annotation.text.push(line.replace(/^-* ?/, ""));
  }
  return annotation;
}

// ---| "left" # description
function addAlternative({ definitions, parameters }: Annotation, type: LuaType | undefined): void {
  const parameter = parameters.at(-1);
  if (type === undefined) return;
  if (parameter === undefined) definitions.at(-1)?.types.push(type);
  else if (parameter.type.kind === "union") parameter.type.members.push(type);
  else if (parameter.type.kind === "name" && parameter.type.name === "any") parameter.type = type;
  else parameter.type = { kind: "union", members: [parameter.type, type] };
}

export interface Annotations {
  all: Annotation[];
  /** By the offset of the code on the next line. */
  before: Map<number, Annotation>;
}

export function readAnnotations({ comments, source }: Lua.Chunk): Annotations {
  const annotations: Annotations = { all: [], before: new Map() };
  const lineEnd = /[ \t]*(\r\n?|\n\r?)[ \t]*/y;
  let lines: string[] = [];
  for (const [index, { start, end, text, long }] of comments.entries()) {
    let before = start - 1;
    while (source[before] === " " || source[before] === "\t") before--;
    if (before >= 0 && source[before] !== "\n" && source[before] !== "\r") continue;
    for (const line of readableText(text).split(/\r\n?|\n/)) lines.push(long ? line.trim() : line);
    lineEnd.lastIndex = end;
    const next = lineEnd.test(source) ? lineEnd.lastIndex : end;
    if (comments[index + 1]?.start === next) continue;
    const annotation = readAnnotation(lines);
    annotations.all.push(annotation);
    annotations.before.set(next, annotation);
    lines = [];
  }
  return annotations;
}
