// The TypeScript types of a module's values and classes: from annotations, and else from the code itself.

import type { Outline } from "../../analysis/capabilities/outline.ts";
import type * as Lua from "../../syntax/ast.ts";
import { readableText } from "../../syntax/source.ts";
import type { TypeDefinition } from "./annotations.ts";
import type { Catalog, Value } from "./catalog.ts";
import { constantType, enumMembers } from "./enums.ts";
import { type ResultFinder, resultFinderOf } from "./results.ts";
import { signaturesOf, withoutSelf } from "./signatures.ts";
import { block, docComment, propertyName } from "./spelling.ts";
import { outermost, type Scope, TypePrinter } from "./type-printer.ts";
import { type FunctionType, named } from "./type-syntax.ts";

const literalTypes: Partial<Record<Lua.Expression["type"], string>> = {
  String: "string",
  Integer: "number",
  Float: "number",
  Boolean: "boolean",
};

const anyKey = "[key: string]: any;";
/** A table that is reached by many routes is written out for each, so the work has to be bounded. */
const mostTables = 2000;

/** Such an `@overload` is a way to call the class's table, and not its instances. */
function isConstructor({ results }: FunctionType, { name }: TypeDefinition): boolean {
  const type = results[0]?.type;
  return type?.kind === "name" && (type.name === name || type.name === "self");
}

export class ValuePrinter {
  readonly types: TypePrinter;
  private readonly catalog: Catalog;
  private readonly results: ResultFinder;
  /** The tables whose types are being written. */
  private readonly open = new Set<Outline>();
  private tableCount = 0;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
    this.results = resultFinderOf(catalog);
    this.types = new TypePrinter(catalog.definitions);
  }

  /** `owner` is the table of which it is a field. */
  typeOf(given: Value, scope = outermost, owner?: Value): string {
    const value = this.catalog.follow(given);
    const annotations = [given, value].flatMap((each) => this.catalog.annotationsOf(each));
    const declared = annotations.find(({ type }) => type)?.type;
    if (declared?.kind === "function")
      return this.functionType([owner ? withoutSelf(declared) : declared], scope);
    if (declared) return this.types.print(declared, scope);
    const node = value.outline.value;
    if (node?.type === "Function") {
      const isMethod = node.parameters[0]?.name === "self";
      return this.functionType(this.signatures(value, node, isMethod, owner), scope);
    }
    const definition = this.catalog.definitionOf(given) ?? this.catalog.definitionOf(value);
    const own = definition?.tag === "class" ? this.types.mention(definition) : this.tableType(value);
    const inside = { ...scope, variables: new Map([...scope.variables, ["self", definition ? own : "any"]]) };
    const calls = this.callsOf(value, definition).map((call) => `(${this.types.signature(call, inside)})`);
    return own === "any" ? own : [own, ...calls].join(" & ");
  }

  commentOf(given: Value): string {
    const annotations = [
      ...new Set([given, this.catalog.follow(given)].flatMap((value) => this.catalog.annotationsOf(value))),
    ];
    const annotation = annotations.find(({ parameters, results }) => parameters.length + results.length > 0);
    const text = annotations
      .map((each) => each.definitions.at(-1)?.text ?? each.text)
      .find((lines) => lines.some(Boolean));
    const parameters = annotation?.parameters.filter(({ description }) => description) ?? [];
    const result = annotation?.results[0]?.description;
    return docComment([
      ...(text ?? []),
      ...parameters.map(
        ({ name, restName = "args", description }) =>
          `@param ${name === "..." ? restName : name} ${description}`,
      ),
      ...(result ? [`@returns ${result}`] : []),
    ]);
  }

  /** `interface Name {…}` or `type Name = …` */
  declare(definition: TypeDefinition, name: string): string {
    const variables = definition.generics.map((variable) => ({ name: variable }));
    const [generics, scope] = this.types.declareGenerics(variables, outermost, " = any");
    if (definition.tag !== "class") {
      const members = definition.types.length > 0 ? definition.types : enumMembers(definition, this.catalog);
      return `type ${name}${generics} = ${this.types.print({ kind: "union", members }, { ...scope, isShared: true, alias: definition })};`;
    }
    const inside = { ...scope, variables: new Map([...scope.variables, ["self", name]]) };
    const members = this.classMembers(definition, inside, new Set());
    const others = members.get("");
    const isNumeric =
      others?.startsWith("[key: number]") && ![...members.keys()].some((key) => /^-?\d/.test(key));
    if (others && members.size > 1 && !isNumeric) members.set("", others.replace(/\]: .*/s, "]: any;"));
    const calls = definition.overloads
      .filter((overload) => !isConstructor(overload, definition))
      .map((overload) => `${this.types.signature(withoutSelf(overload), inside, ":")};`);
    return `interface ${name}${generics} ${block([...calls, ...members.values()])}`;
  }

  /** How a table can be called, beyond what its class's interface says. */
  private callsOf(table: Value, definition: TypeDefinition | undefined): FunctionType[] {
    if (definition?.overloads.length) {
      return definition.overloads.filter((overload) => isConstructor(overload, definition)).map(withoutSelf);
    }
    const call = this.catalog.callOf(table);
    return call?.outline.value?.type === "Function"
      ? this.signatures(call, call.outline.value, true, table)
      : [];
  }

  /** By name, with "" for the index signature. Parents are copied in, since `extends` is stricter than LuaLS. */
  private classMembers(
    definition: TypeDefinition,
    scope: Scope,
    seen: Set<TypeDefinition>,
  ): Map<string, string> {
    const members = new Map<string, string>();
    const add = (more: Map<string, string>) => more.forEach((text, name) => void members.set(name, text));
    seen.add(definition);
    for (const type of definition.types) {
      const parent = type.kind === "name" ? this.catalog.definitions.get(type.name) : undefined;
      if (parent?.tag !== "class" || type.kind !== "name") members.set("", anyKey);
      else if (!seen.has(parent)) {
        const bound = parent.generics.map((name, index): [string, string] => [
          name,
          this.types.print(type.arguments[index] ?? named("any"), scope),
        ]);
        add(
          this.classMembers(parent, { ...scope, variables: new Map([...scope.variables, ...bound]) }, seen),
        );
      }
    }
    for (const table of this.catalog.classTables.get(definition) ?? []) add(this.members(table, scope));
    for (const field of definition.fields) {
      const type = field.type.kind === "function" ? withoutSelf(field.type) : field.type;
      const own = { ...scope, isShared: type === field.type };
      if (field.name)
        members.set(
          field.name,
          docComment([field.description]) + this.types.property({ ...field, type }, own),
        );
    }
    if (definition.others) members.set("", this.types.indexSignature(definition.others, false, scope));
    return members;
  }

  private tableType(value: Value): string {
    const { outline } = value;
    const node = outline.value;
    if (outline.fields.size === 0 && outline.metatable === undefined) {
      if (node?.type === "Table" && node.fields.some(({ key }) => !key)) return "any[]";
      return (node && !outline.isReassigned && literalTypes[node.type]) || "any";
    }
    if (this.open.has(outline) || this.open.size > 16 || ++this.tableCount > mostTables) return "any";
    this.open.add(outline);
    const members = this.members(value, outermost);
    this.open.delete(outline);
    return members.size === 0 ? "{ [key: string]: any }" : block([...members.values()]);
  }

  private members(table: Value, scope: Scope): Map<string, string> {
    const members = new Map<string, string>();
    const tag = this.catalog.definitionOf(table)?.tag;
    for (const [key, value] of this.catalog.fieldsOf(table)) {
      if (/^(__|$)/.test(key) || this.catalog.annotationsOf(value).some(({ isPrivate }) => isPrivate))
        continue;
      const name = readableText(key);
      const type =
        tag === "enum"
          ? this.types.print(constantType(value.outline.value), scope)
          : this.typeOf(value, scope, table);
      members.set(name, `${this.commentOf(value)}${propertyName(name)}: ${type};`);
    }
    if (tag !== "class" && this.catalog.lineageOf(table).isOpen) members.set("", anyKey);
    return members;
  }

  /** The overloads, and last the function's own. */
  private signatures(
    value: Value,
    code: Lua.FunctionExpression,
    dropsFirst: boolean,
    owner: Value | undefined,
  ): FunctionType[] {
    const { main, overloads } = signaturesOf(this.catalog, value, code, dropsFirst);
    if (main.results.length > 0) return [...overloads, main];
    return [
      ...overloads,
      { ...main, results: this.results.resultsOf(value, code, dropsFirst ? owner : undefined) },
    ];
  }

  /** Where it has several results, `LuaFunction` gets their list as a second argument. */
  private functionType(signatures: FunctionType[], scope: Scope): string {
    const calls = signatures.map((signature) => `(${this.types.signature(signature, scope)})`).join(" & ");
    const { results } = signatures.at(-1) as FunctionType;
    if (results.length === 1 && results[0].name !== "...") return `LuaFunction<${calls}>`;
    const list = this.types.resultList(results, scope).replace(/^\[\.\.\.(\w+\[\])\]$/, "$1");
    return `LuaFunction<${calls}, ${list}>`;
  }
}
