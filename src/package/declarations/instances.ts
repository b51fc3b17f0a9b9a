// The classes that a program has without declaring them: the tables from which its constructors' results inherit.

import type { Outline } from "../../analysis/capabilities/outline.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type { ModuleFacts } from "../../link/module-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { readableText } from "../../syntax/source.ts";
import type { TypeDefinition } from "./annotations.ts";
import type { Catalog, Value } from "./catalog.ts";
import { type FunctionType, type LuaType, named } from "./type-syntax.ts";

/** The string keys that a table is seen to have. It is open if it may have others. */
export interface Keys {
  names: string[];
  isOpen: boolean;
}

export function joinKeys(all: Keys[]): Keys {
  return { names: all.flatMap(({ names }) => names), isOpen: all.some(({ isOpen }) => isOpen) };
}

export function keysOf(keys: (Lua.Expression | undefined)[]): Keys {
  const names = keys.flatMap((key) => (key?.type === "String" ? [key.value] : []));
  return { names, isOpen: names.length < keys.length };
}

const anyValues = [{ name: "...", type: named("any"), isOptional: true }];
const anyCall: FunctionType = { kind: "function", generics: [], parameters: anyValues, results: anyValues };

const indexingsByObject = new WeakMap<ModuleFacts, Map<Lua.Expression, Lua.Index>>();

/** The keys that are read or written through a variable. */
export function keysUsedOn({ reads }: Variable, module: ModuleFacts): Keys {
  const indexings =
    indexingsByObject.get(module) ??
    new Map(module.paths.scopes.indexings.map((node) => [node.object, node]));
  indexingsByObject.set(module, indexings);
  return keysOf(reads.flatMap((read) => indexings.get(read)?.key ?? []));
}

/** What the table is first called. One that is the whole module, or has no name, is called after the module. */
function nameOf({ outline, module }: Value): string {
  const place = outline.places[0] as Lua.Node | undefined;
  const target = place?.type === "Local" ? place.names[0] : place?.type === "Assignment" && place.targets[0];
  const key = target && target.type === "Index" ? target.key : target;
  const own = !key ? "" : key.type === "Name" ? key.name : key.type === "String" ? key.value : "";
  const name = /^(_.*|M|mt|meta|methods|)$/.test(own) ? module.name.replace(/^.*\./s, "") : own;
  return readableText(name).replace(/(?:^|[\W_]+)(\w?)/g, (_, letter) => letter.toUpperCase()) || "Instance";
}

export class Instances {
  private readonly catalog: Catalog;
  private readonly classes = new Map<Outline, TypeDefinition>();

  constructor(catalog: Catalog) {
    this.catalog = catalog;
  }

  /** The type of a table that inherits from `methods`. All such tables share one, which has the keys of each. */
  typeOf(methods: Value, keys: Keys, isCallable = false): LuaType {
    const declared = this.catalog.definitionOf(methods);
    if (declared?.tag === "class") return named(declared.name);
    const definition = this.classes.get(methods.outline) ?? this.define(methods);
    this.addKeys(definition, methods, keys);
    if (isCallable) definition.overloads = [anyCall];
    return named(definition.name);
  }

  private define(methods: Value): TypeDefinition {
    const { catalog } = this;
    let name = `${methods.module.name}.${nameOf(methods)}`;
    while (catalog.definitions.has(name)) name += "_";
    const text = catalog.annotationsOf(methods)[0]?.text ?? [];
    const definition: TypeDefinition = {
      ...{ tag: "class", name, isInferred: true, text },
      ...{ generics: [], types: [], fields: [], overloads: [] },
    };
    this.classes.set(methods.outline, definition);
    catalog.definitions.set(name, definition);
    catalog.classTables.set(definition, [methods]);
    const used = [...catalog.fieldsOf(methods).values()].flatMap(({ outline: { value }, module }) => {
      const first = value?.type === "Function" && module.paths.scopes.functions.get(value)?.parameters[0];
      return first && first.name === "self" ? [keysUsedOn(first, module)] : [];
    });
    this.addKeys(definition, methods, joinKeys(used));
    return definition;
  }

  private addKeys(definition: TypeDefinition, methods: Value, { names, isOpen }: Keys): void {
    const inherited = this.catalog.fieldsOf(methods);
    for (const key of new Set(names)) {
      const name = readableText(key);
      const isMethod = inherited.get(key)?.outline.value?.type === "Function";
      if (isMethod || key.startsWith("__") || definition.fields.some((field) => field.name === name))
        continue;
      definition.fields.push({ name, type: named("any"), isOptional: false, description: "" });
    }
    if (isOpen) definition.others = [named("string"), named("any")];
  }
}
