// Writes a LuaLS type as the TypeScript type of the value that crosses the boundary.

import type { TypeDefinition } from "./annotations.ts";
import { freshName, freshTypeName, propertyName, quote } from "./spelling.ts";
import { type FunctionType, type Generic, type LuaType, named, type Slot } from "./type-syntax.ts";

const builtIn = new Map(
  Object.entries({
    nil: "undefined",
    void: "undefined",
    any: "any",
    unknown: "unknown",
    boolean: "boolean",
    bool: "boolean",
    true: "true",
    false: "false",
    string: "string",
    number: "number",
    integer: "number",
    function: "((...args: any[]) => any)",
    table: "{ [key: string]: any }",
    thread: "object",
    userdata: "object",
    lightuserdata: "object",
  }),
);

export interface Scope {
  /** What each type parameter, and `self`, stands for. */
  variables: ReadonlyMap<string, string>;
  /** The value goes from JavaScript to Lua, which takes more than it gives. */
  isInput: boolean;
  /** It is part of a named type, whose functions may be JavaScript's own, and those are only ever given text. */
  isShared?: boolean;
  /** The alias being defined, while no object or function stands between it and this type. */
  alias?: TypeDefinition;
}

export const outermost: Scope = { variables: new Map(), isInput: false };

function acceptsNil(type: LuaType): boolean {
  return type.kind === "union" ? type.members.some(acceptsNil) : type.kind === "name" && type.name === "nil";
}

export class TypePrinter {
  /** The definitions that have been mentioned, in that order, with their TypeScript names. */
  readonly mentioned = new Map<TypeDefinition, string>();
  readonly definitions: ReadonlyMap<string, TypeDefinition>;
  private readonly names = new Map<TypeDefinition, string>();
  private readonly taken = new Set<string>();

  constructor(definitions: ReadonlyMap<string, TypeDefinition>) {
    this.definitions = definitions;
    // `shop.Cart` is `Cart`, unless something else is.
    const byLength = [...definitions.values()].sort((left, right) => left.name.length - right.name.length);
    for (const definition of byLength) if (!definition.isInferred) this.nameOf(definition);
  }

  private nameOf(definition: TypeDefinition): string {
    if (!this.names.has(definition)) {
      const short = definition.name.replace(/^.*\./, "");
      this.names.set(definition, freshTypeName(this.taken.has(short) ? definition.name : short, this.taken));
    }
    return this.names.get(definition) as string;
  }

  mention(definition: TypeDefinition): string {
    const name = this.nameOf(definition);
    this.mentioned.set(definition, name);
    return name;
  }

  print(type: LuaType, scope: Scope): string {
    const inner = { ...scope, alias: undefined };
    switch (type.kind) {
      case "literal":
        return typeof type.value === "string"
          ? quote(type.value)
          : type.value.toFixed(15).replace(/\.?0+$/, "");
      case "union":
        return [...new Set(type.members.map((member) => this.print(member, scope)))].join(" | ");
      case "tuple": {
        const lastNeeded = type.members.findLastIndex((member) => !acceptsNil(member));
        const members = type.members.map((member) => this.print(member, inner));
        return `[${members.map((text, index) => (index > lastNeeded ? `(${text})?` : text)).join(", ")}]`;
      }
      case "array":
        return this.arrayOf(type.element, inner);
      case "function":
        return `(${this.signature(type, inner)})`;
      case "record": {
        const fields = new Map(type.fields.map((field) => [field.name, this.property(field, inner)]));
        const others = type.others ? [this.indexSignature(type.others, fields.size > 0, inner)] : [];
        return `{ ${[...fields.values(), ...others].join(" ")} }`;
      }
      default:
        return this.reference(type.name, type.arguments, scope);
    }
  }

  property({ name, type, isOptional }: Slot, scope: Scope): string {
    return `${propertyName(name)}${isOptional || acceptsNil(type) ? "?" : ""}: ${this.print(type, scope)};`;
  }

  /** Beside named fields it has to admit all of their types. */
  indexSignature([key, value]: [LuaType, LuaType], hasFields: boolean, scope: Scope): string {
    const isNumeric = key.kind === "name" && (key.name === "integer" || key.name === "number");
    return `[key: ${isNumeric ? "number" : "string"}]: ${hasFields ? "any" : this.print(value, scope)};`;
  }

  /** `<T extends Bound>`, and the scope in which `T` is known. */
  declareGenerics(generics: Generic[], scope: Scope, suffix = ""): [string, Scope] {
    const taken = new Set([...this.taken, ...scope.variables.values()]);
    const variables = new Map(scope.variables);
    const declared = [...new Map(generics.map(({ name, bound }) => [name, bound]))].map(([name, bound]) => {
      const limit = bound ? ` extends ${this.print(bound, { ...scope, variables })}` : "";
      variables.set(name, freshTypeName(name, taken));
      return variables.get(name) + limit + suffix;
    });
    return [declared.length === 0 ? "" : `<${declared.join(", ")}>`, { ...scope, variables }];
  }

  /** `<T>(a: T, b?: string) => boolean`. As a member of an interface it has a colon for its arrow. */
  signature({ generics, parameters, results }: FunctionType, outer: Scope, arrow = " =>"): string {
    const [variables, scope] = this.declareGenerics(generics, outer);
    const inward = { ...scope, isInput: !scope.isInput };
    const restIndex = parameters.findIndex(({ name }) => name === "...");
    const fixed = restIndex < 0 ? parameters : parameters.slice(0, restIndex);
    // A word that names no type is the start of a description, in LDoc's style.
    const isLoose = ({ type, isOptional }: Slot) =>
      isOptional || acceptsNil(type) || this.isUnknown(type, scope);
    const lastNeeded = fixed.findLastIndex((parameter) => !isLoose(parameter));
    const taken = new Set<string>();
    const list = fixed.map((parameter, index) => {
      const mayOmit = index > lastNeeded && inward.isInput;
      const type = mayOmit ? this.print(parameter.type, inward) : this.valueOf(parameter, inward);
      return `${freshName(parameter.name, taken)}${mayOmit ? "?" : ""}: ${type}`;
    });
    const rest = parameters[restIndex];
    if (rest)
      list.push(`...${freshName(rest.restName ?? "args", taken)}: ${this.arrayOf(rest.type, inward)}`);
    return `${variables}(${list.join(", ")})${arrow} ${this.firstResult(results, scope)}`;
  }

  /** A callback may give several results with `multiple`, and a function that Lua gives can be iterated. */
  private firstResult(results: Slot[], scope: Scope): string {
    if (results.length === 0) return "void";
    const [{ name, type, isOptional }] = results;
    const text = this.valueOf(results[0], scope);
    if (scope.isInput) {
      const isSeveral = text !== "any" && (results.length > 1 || name === "...");
      return isSeveral ? `${text} | LuaResults<${this.resultList(results, scope)}>` : text;
    }
    if (type.kind !== "function" || type.generics.length > 0 || scope.isShared) return text;
    const all = this.resultList(type.results, scope);
    return `LuaFunction<${this.print(type, scope)}, ${all}>${isOptional ? " | undefined" : ""}`;
  }

  /** The type of `f.all(…)`. */
  resultList(results: Slot[], scope: Scope): string {
    const restIndex = results.findIndex(({ name }) => name === "...");
    const fixed = (restIndex < 0 ? results : results.slice(0, restIndex)).map((slot) =>
      this.valueOf(slot, scope),
    );
    const rest = restIndex < 0 ? [] : [`...${this.arrayOf(results[restIndex].type, scope)}`];
    return `[${[...fixed, ...rest].join(", ")}]`;
  }

  private valueOf({ type, isOptional }: Slot, scope: Scope): string {
    const text = this.print(type, scope);
    return isOptional && text !== "any" && !acceptsNil(type) ? `${text} | undefined` : text;
  }

  private arrayOf(element: LuaType, scope: Scope): string {
    const text = this.print(element, scope);
    return text.includes("|") || text.startsWith("-") ? `(${text})[]` : `${text}[]`;
  }

  private isUnknown(type: LuaType, { variables }: Scope): boolean {
    return (
      type.kind === "name" && ![builtIn, variables, this.definitions].some((known) => known.has(type.name))
    );
  }

  private reference(name: string, args: LuaType[], scope: Scope): string {
    const variable = scope.variables.get(name);
    if (variable !== undefined) return variable;
    if (name === "table" && args.length === 2) {
      return this.print({ kind: "record", fields: [], others: [args[0], args[1]] }, scope);
    }
    if (name === "integer" && scope.isInput) return "number | bigint";
    if (name === "string" && scope.isInput && !scope.isShared) return "string | Uint8Array";
    const definition = this.definitions.get(name);
    if (builtIn.has(name) || definition === undefined) return builtIn.get(name) ?? "any";
    if (scope.alias && this.leadsTo(named(name), scope.alias, new Set())) return "any";
    const given = args.slice(0, new Set(definition.generics).size).map((type) => this.print(type, scope));
    return this.mention(definition) + (given.length === 0 ? "" : `<${given.join(", ")}>`);
  }

  /** TypeScript refuses an alias that is made of itself. */
  private leadsTo(type: LuaType, alias: TypeDefinition, seen: Set<TypeDefinition>): boolean {
    const some = (types: LuaType[]) => types.some((inner) => this.leadsTo(inner, alias, seen));
    if (type.kind !== "name") return type.kind === "union" && some(type.members);
    const definition = this.definitions.get(type.name);
    if (definition === undefined) return false;
    if (definition === alias || some(type.arguments)) return true;
    return (
      definition.tag === "alias" &&
      !seen.has(definition) &&
      Boolean(seen.add(definition)) &&
      some(definition.types)
    );
  }
}
