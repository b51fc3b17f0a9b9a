// Joins the annotations of a program's modules to the values that they describe. Type names are global, as in LuaLS.

import type { Outline } from "../../analysis/capabilities/outline.ts";
import type { ModuleFacts } from "../../link/module-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import {
  type Annotation,
  type Annotations,
  emptyAnnotation,
  readAnnotations,
  type TypeDefinition,
} from "./annotations.ts";

/** A value, with the module in which its expression and its comments stand. */
export interface Value {
  outline: Outline;
  module: ModuleFacts;
}

/** The module that a `require` in `from` gives, if it is Lua and has been found. */
export type Required = (from: ModuleFacts, name: string) => ModuleFacts | undefined;

/** In `---@type A, B`, the second type is as good as a cast of the statement's second value. */
function spreadLaterTypes({ paths }: ModuleFacts, { all, before, after }: Annotations): void {
  if (!all.some(({ laterTypes }) => laterTypes.length > 0)) return;
  for (const statement of paths.scopes.statements) {
    if (statement.type !== "Local" && statement.type !== "Assignment") continue;
    for (const [index, type] of before.get(statement.start)?.laterTypes.entries() ?? []) {
      const value = statement.values[index + 1];
      if (value) after.set(value.end, { ...emptyAnnotation(), type });
    }
  }
}

export class Catalog {
  readonly definitions = new Map<string, TypeDefinition>();
  /** The tables that each class or enum annotates, which may be in several files. */
  readonly classTables = new Map<TypeDefinition, Value[]>();
  readonly modules: ModuleFacts[];
  private readonly annotations = new Map<ModuleFacts, Annotations>();
  private readonly required: Required;

  /** `neighbours` are files that are not part of the program, and only declare types for it. */
  constructor(modules: Iterable<ModuleFacts>, required: Required, neighbours: ModuleFacts[] = []) {
    this.required = required;
    this.modules = [...modules];
    for (const module of [...this.modules, ...neighbours]) {
      const annotations = readAnnotations(module.facts.chunk);
      spreadLaterTypes(module, annotations);
      this.annotations.set(module, annotations);
      for (const definition of annotations.all.flatMap(({ definitions }) => definitions))
        this.define(definition);
      for (const outline of [
        ...module.outlines.named,
        ...(module.outlines.result ? [module.outlines.result] : []),
      ]) {
        const definition = this.definitionOf({ outline, module });
        const known = (definition && this.classTables.get(definition)) ?? [];
        if (definition && !known.some((table) => table.outline === outline)) {
          this.classTables.set(definition, [...known, { outline, module }]);
        }
      }
    }
  }

  definedIn(module: ModuleFacts): TypeDefinition[] {
    const own = this.annotations.get(module)?.all.flatMap(({ definitions }) => definitions) ?? [];
    return own.map(({ name }) => this.definitions.get(name) as TypeDefinition);
  }

  annotationsOf({ outline, module }: Value): Annotation[] {
    const cast = outline.value && this.annotations.get(module)?.after.get(outline.value.end);
    return [...new Set([...(cast ? [cast] : []), ...this.annotationsAt(module, outline.places)])];
  }

  /** What stands above each place, or after it on its last line. */
  annotationsAt(module: ModuleFacts, places: Lua.Span[]): Annotation[] {
    const { before, after } = this.annotations.get(module) ?? {};
    return places.flatMap(({ start, end }) => [before?.get(start) ?? [], after?.get(end) ?? []].flat());
  }

  /** A table and those from which it inherits, the nearest first. It is open if it may have other fields too. */
  lineageOf(value: Value): { tables: Value[]; isOpen: boolean } {
    const tables = [value];
    for (const { outline, module } of tables) {
      const metatable = outline.metatable && this.follow({ outline: outline.metatable, module });
      if (metatable === undefined) continue;
      const index = metatable.outline.fields.get("__index");
      if (index === undefined && metatable.outline.value?.type !== "Table") return { tables, isOpen: true };
      const parent = index && this.follow({ outline: index, module: metatable.module });
      if (parent && !tables.some((table) => table.outline === parent.outline)) tables.push(parent);
    }
    const isOpen = tables.some(({ outline }) => outline.value?.type !== "Table" || outline.hasUnseenFields);
    return { tables, isOpen };
  }

  /** The fields that a table has or inherits. */
  fieldsOf(value: Value): Map<string, Value> {
    const entries = this.lineageOf(value)
      .tables.toReversed()
      .flatMap(({ outline: { fields }, module }) =>
        [...fields].map(([key, outline]): [string, Value] => [key, { outline, module }]),
      );
    return new Map(entries);
  }

  /** The function that calling a table runs. */
  callOf({ outline, module }: Value): Value | undefined {
    const metatable = outline.metatable && this.follow({ outline: outline.metatable, module });
    const call = metatable?.outline.fields.get("__call");
    return call && this.follow({ outline: call, module: (metatable as Value).module });
  }

  definitionOf(value: Value): TypeDefinition | undefined {
    if (value.outline.value?.type === "Function") return undefined;
    const last = this.annotationsOf(value)
      .find(({ definitions }) => definitions.length > 0)
      ?.definitions.at(-1);
    return last && last.tag !== "alias" ? this.definitions.get(last.name) : undefined;
  }

  /** Looks through `require "name"` and `require("name").field`. */
  follow(value: Value, steps = 8): Value {
    const { module } = value;
    const node = value.outline.value;
    if (steps === 0 || value.outline.fields.size > 0) return value;
    if (node?.type === "Index" && node.key.type === "String") {
      const owner = this.follow({ outline: module.outlines.of(node.object), module }, steps - 1);
      const outline = owner.outline.fields.get(node.key.value);
      return outline ? this.follow({ outline, module: owner.module }, steps - 1) : value;
    }
    const edge = module.requires.known.find(({ place, need }) => place === node && need !== "protected");
    const target = edge && this.required(module, edge.name);
    const outline = target?.outlines.result;
    return outline ? this.follow({ outline, module: target }, steps - 1) : value;
  }

  /** What a module returns, which may be what another does. */
  resultOf(module: ModuleFacts): Value | undefined {
    const outline = module.outlines.result;
    return outline && this.follow({ outline, module });
  }

  /** A class may be declared in several places, each of which adds to it. */
  private define(definition: TypeDefinition): void {
    const known = this.definitions.get(definition.name);
    if (known === undefined) this.definitions.set(definition.name, definition);
    else if (known.tag === "class" && definition.tag === "class") {
      known.fields = known.fields.concat(definition.fields);
      known.types = known.types.concat(definition.types);
      known.overloads = known.overloads.concat(definition.overloads);
      known.others ??= definition.others;
      if (!known.text.some(Boolean)) known.text = definition.text;
    }
  }
}
