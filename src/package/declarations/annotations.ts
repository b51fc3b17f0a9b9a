// Reads the comments of a chunk as LuaLS annotations. A line that makes no sense is left out, never an error.

import type * as Lua from "../../syntax/ast.ts";
import { readableText } from "../../syntax/source.ts";
import {
  type FunctionType,
  type Generic,
  type LuaType,
  named,
  type Slot,
  TypeReader,
} from "./type-syntax.ts";

interface DescribedSlot extends Slot {
  description: string;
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
  /** The ways in which a class can be called. */
  overloads: FunctionType[];
  /** Whether an enum stands for the keys of its table, and not for the values. */
  listsKeys?: boolean;
  /** No annotation declares it: it is the class of what a constructor returns. */
  isInferred?: boolean;
  text: string[];
}

/** What a run of comment lines says about the code below it. */
export interface Annotation {
  text: string[];
  generics: Generic[];
  parameters: DescribedSlot[];
  results: DescribedSlot[];
  overloads: FunctionType[];
  type?: LuaType;
  /** For the second variable of a statement, and those after it. */
  laterTypes: LuaType[];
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

export function emptyAnnotation(): Annotation {
  return {
    text: [],
    generics: [],
    parameters: [],
    results: [],
    overloads: [],
    laterTypes: [],
    isPrivate: false,
    definitions: [],
  };
}

/** Stands for the type of a tag that gives none, until alternatives follow. */
const unstated = named("any");
/** After a comma, prose starts as in `, or nil when`, where another result has a type and at most a name. */
const prose =
  /(?=, *(?!(nil|any|boolean|string|number|integer|table|function|thread|userdata)\b)[a-z]+ +\w+ +\w)/y;

function readSlot(reader: TypeReader, name: string): DescribedSlot {
  const isOptional = reader.take("?") !== undefined;
  return { name, isOptional, type: reader.type() ?? unstated, description: reader.rest() };
}

// @return type [name | ...] {',' type [name]} [description]
function readResults(reader: TypeReader): DescribedSlot[] {
  const enclosed = reader.resultsInParentheses();
  const results = enclosed?.map((slot) => ({ ...slot, description: "" })) ?? [];
  let lastName = "";
  while (enclosed === undefined) {
    const type = reader.type() ?? unstated;
    const isRest = type.kind === "name" && type.name === "...";
    lastName = isRest ? "..." : (reader.take(/\.\.\.|\w+\??(?= *(,|#))|\w+\?/y) ?? "");
    const own = isRest ? (reader.type() ?? unstated) : type;
    results.push({ name: lastName, isOptional: lastName.endsWith("?"), type: own, description: "" });
    if (reader.take(prose) !== undefined || !reader.take(",")) break;
  }
  const rest = reader.rest();
  if (results.length > 0) results[0].description = rest.startsWith(",") ? lastName + rest : rest;
  return results;
}

function readDefinition(tag: TypeDefinition["tag"], reader: TypeReader, annotation: Annotation): void {
  const listsKeys = /\bkey\b/.test(reader.take(/\([\w, ]*\)/y) ?? "");
  const name = reader.name();
  if (name === undefined) return;
  const generics = reader.take("<", true) ? reader.generics().map((generic) => generic.name) : [];
  reader.take(">");
  const types = tag === "alias" || reader.take(":") ? separated(reader, () => reader.type()) : [];
  const text = [...annotation.text.splice(0), reader.rest()];
  annotation.definitions.push({ tag, name, generics, types, fields: [], overloads: [], listsKeys, text });
}

function readField(reader: TypeReader, annotation: Annotation, owner: TypeDefinition): Typed | undefined {
  const scope = reader.take(/(public|private|protected|package)(?= +\S+ +\S)/y);
  const text = annotation.text.splice(0);
  const key = reader.take("[") ? reader.type() : undefined;
  reader.take("]");
  const name = key?.kind === "literal" ? String(key.value) : key ? "" : reader.name();
  if (name === undefined) return undefined;
  const slot = readSlot(reader, name);
  slot.description = [...text, slot.description].join("\n");
  if (scope !== undefined && scope !== "public") return slot;
  if (key && key.kind !== "literal") owner.others = [key, slot.type];
  else owner.fields.push(slot);
  return slot;
}

/** What a line that starts with `|` adds an alternative to. */
type Typed = { type?: LuaType } | TypeDefinition;

function readTag(tag: string, reader: TypeReader, annotation: Annotation): Typed | undefined {
  const latest = annotation.definitions.at(-1);
  switch (tag) {
    case "class":
    case "alias":
    case "enum":
      readDefinition(tag, reader, annotation);
      return tag === "alias" ? annotation.definitions.at(-1) : undefined;
    case "field":
      return latest && readField(reader, annotation, latest);
    case "param":
    case "vararg":
      annotation.parameters.push(readSlot(reader, tag === "vararg" ? "..." : (reader.name() ?? "")));
      return annotation.parameters.at(-1);
    case "return":
      annotation.results = annotation.results.concat(readResults(reader));
      return annotation.results.at(-1);
    case "type":
    case "as":
      [annotation.type, ...annotation.laterTypes] = separated(reader, () => reader.type());
      annotation.text.push(reader.rest());
      return annotation;
    case "overload": {
      const type = reader.type();
      if (type?.kind !== "function") return undefined;
      annotation.overloads.push(type);
      if (latest?.tag === "class") latest.overloads.push(type);
      return undefined;
    }
    case "generic":
      annotation.generics = annotation.generics.concat(reader.generics());
      return undefined;
    default:
      if (tag === "private" || tag === "protected" || tag === "package") annotation.isPrivate = true;
      if (tag === "deprecated" || tag === "see") annotation.text.push(`@${tag} ${reader.rest()}`);
      return undefined;
  }
}

// ---| "left" # description
function addAlternative(target: Typed, type: LuaType | undefined): void {
  if (type === undefined) return;
  if ("tag" in target) target.types.push(type);
  else if (target.type === undefined || target.type === unstated) target.type = type;
  else if (target.type.kind === "union") target.type.members.push(type);
  else target.type = { kind: "union", members: [target.type, type] };
}

/** Only a line with three dashes can hold a tag, or any line of a long comment. Others are marked as plain text. */
function linesOf({ text, long }: Lua.Comment): string[] {
  const lines = readableText(text).split(/\r\n?|\n/);
  if (long) return lines.map((line) => line.trim().replace(/^-{2,}/, ""));
  return lines.map((line) => (/^-(?!-)/.test(line) ? line.slice(1) : `--${line}`));
}

function readAnnotation(comments: Lua.Comment[]): Annotation {
  const annotation = emptyAnnotation();
  const reader = new TypeReader(comments.flatMap(linesOf).join("\n"));
  let target: Typed | undefined;
  do {
    const tag = reader.take(/@\w+/y)?.slice(1);
    if (tag !== undefined) target = readTag(tag, reader, annotation);
    else if (target && reader.take(/\|[+>]*/y)) addAlternative(target, reader.type());
    else annotation.text.push(reader.line().replace(/^-* ?/, ""));
  } while (reader.nextLine());
  annotation.generics = annotation.generics.filter(({ name }) => !reader.captured.has(name));
  return annotation;
}

export interface Annotations {
  all: Annotation[];
  /** By the offset of the code on the next line. */
  before: Map<number, Annotation>;
  /** Those that follow code on its line, by the offset at which that code ends. */
  after: Map<number, Annotation>;
}

export function readAnnotations({ comments, source }: Lua.Chunk): Annotations {
  const annotations: Annotations = { all: [], before: new Map(), after: new Map() };
  const lineEnd = /[ \t]*(\r\n?|\n\r?)?[ \t]*/y;
  let run: Lua.Comment[] = [];
  const add = (group: Lua.Comment[], places: Map<number, Annotation>, offset: number) => {
    const annotation = readAnnotation(group);
    annotations.all.push(annotation);
    places.set(offset, annotation);
  };
  for (const [index, comment] of comments.entries()) {
    let codeEnd = comment.start;
    while (/[ \t,;]/.test(source.charAt(codeEnd - 1))) codeEnd--;
    if (run.length === 0 && codeEnd > 0 && !/[\r\n]/.test(source[codeEnd - 1])) {
      if (/^-?\s*@/.test(comment.text)) add([comment], annotations.after, codeEnd);
      continue;
    }
    run.push(comment);
    lineEnd.lastIndex = comment.end;
    lineEnd.test(source);
    if (comments[index + 1]?.start === lineEnd.lastIndex) continue;
    add(run, annotations.before, lineEnd.lastIndex);
    run = [];
  }
  return annotations;
}
