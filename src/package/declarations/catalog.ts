// Joins the annotations of a program's modules to the values that they describe. Type names are global, as in LuaLS.

import type { Outline } from "../../analysis/capabilities/outline.ts";
import type { ModuleFacts } from "../../link/module-facts.ts";
import { type Annotation, type Annotations, readAnnotations, type TypeDefinition } from "./annotations.ts";

/** A value, with the module in which its expression and its comments stand. */
export interface Value {
  outline: Outline;
  module: ModuleFacts;
}

/** The module that a `require` in `from` gives, if it is Lua and has been found. */
export type Required = (from: ModuleFacts, name: string) => ModuleFacts | undefined;

export class Catalog {
  readonly definitions = new Map<string, TypeDefinition>();
  /** The table that each class or enum annotates. */
  readonly tables = new Map<TypeDefinition, Value>();
  private readonly annotations = new Map<ModuleFacts, Annotations>();
  private readonly required: Required;

  constructor(modules: Iterable<ModuleFacts>, required: Required) {
    this.required = required;
    for (const module of modules) {
      const annotations = readAnnotations(module.facts.chunk);
      this.annotations.set(module, annotations);
      for (const definition of annotations.all.flatMap(({ definitions }) => definitions))
        this.define(definition);
      for (const outline of [
        ...module.outlines.named,
        ...(module.outlines.result ? [module.outlines.result] : []),
      ]) {
        const definition = this.definitionOf({ outline, module });
        if (definition && !this.tables.has(definition)) this.tables.set(definition, { outline, module });
      }
    }
  }

  definedIn(module: ModuleFacts): TypeDefinition[] {
    const own = this.annotations.get(module)?.all.flatMap(({ definitions }) => definitions) ?? [];
    return own.map(({ name }) => this.definitions.get(name) as TypeDefinition);
  }

  annotationsOf({ outline, module }: Value): Annotation[] {
    return outline.places.flatMap(({ start }) => this.annotations.get(module)?.before.get(start) ?? []);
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

  /** A class may be declared in several places, each of which adds to it. */
  private define(definition: TypeDefinition): void {
    const known = this.definitions.get(definition.name);
    if (known === undefined) this.definitions.set(definition.name, definition);
    else if (known.tag === "class" && definition.tag === "class") {
      known.fields = known.fields.concat(definition.fields);
      known.types = known.types.concat(definition.types);
    }
  }
}
