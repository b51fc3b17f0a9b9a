// The TypeScript types of a module's values and classes: from annotations, and else from the code itself.

import type { Outline } from "../../analysis/capabilities/outline.ts";
import type * as Lua from "../../syntax/ast.ts";
import { readableText } from "../../syntax/source.ts";
import { walk } from "../../syntax/walk.ts";
import type { Annotation, TypeDefinition } from "./annotations.ts";
import type { Catalog, Value } from "./catalog.ts";
import { block, docComment, propertyName } from "./spelling.ts";
import { outermost, type Scope, TypePrinter } from "./type-printer.ts";
import { type LuaType, named, type Slot } from "./type-syntax.ts";

const literalTypes: Partial<Record<Lua.Expression["type"], string>> = {
  String: "string",
  Integer: "number",
  Float: "number",
  Boolean: "boolean",
};

const anything = (name: string): Slot => ({ name, type: named("any"), isOptional: true });
const anyKey = "[key: string]: any;";
/** A table that is reached by many routes is written out for each, so the work has to be bounded. */
const mostTables = 2000;

function returnsValues(code: Lua.FunctionExpression): boolean {
  let returns = false;
  walk(code.body, (node) => {
    returns ||= node.type === "Return" && node.values.length > 0;
    return node.type !== "Function";
  });
  return returns;
}

export class ValuePrinter {
  readonly types: TypePrinter;
  private readonly catalog: Catalog;
  /** The tables whose types are being written. */
  private readonly open = new Set<Outline>();
  private tableCount = 0;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
    this.types = new TypePrinter(catalog.definitions);
  }

  typeOf(given: Value, scope = outermost): string {
    const declared = this.catalog.annotationsOf(given).find(({ type }) => type)?.type;
    if (declared) return this.types.print(declared, scope);
    const value = this.catalog.follow(given);
    const definition = this.catalog.definitionOf(given) ?? this.catalog.definitionOf(value);
    const node = value.outline.value;
    if (node?.type === "Function") return this.functionType(value, node, scope);
    const own = definition?.tag === "class" ? this.types.mention(definition) : this.tableType(value);
    const call = value.outline.metatable?.fields.get("__call");
    if (call?.value?.type !== "Function" || own === "any") return own;
    const [signature] = this.signatures({ outline: call, module: value.module }, call.value, true, scope);
    return `${own} & ${signature}`;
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
      ...parameters.map(({ name, description }) => `@param ${name === "..." ? "args" : name} ${description}`),
      ...(result ? [`@returns ${result}`] : []),
    ]);
  }

  /** `interface Name {…}` or `type Name = …` */
  declare(definition: TypeDefinition, name: string): string {
    const variables = definition.generics.map((variable) => ({ name: variable }));
    const [generics, scope] = this.types.declareGenerics(variables, outermost, " = any");
    if (definition.tag !== "class") {
      const members = definition.types.length > 0 ? definition.types : this.enumerated(definition);
      return `type ${name}${generics} = ${this.types.print({ kind: "union", members }, { ...scope, alias: definition })};`;
    }
    const inside = { ...scope, variables: new Map([...scope.variables, ["self", name]]) };
    const members = this.classMembers(definition, inside, new Set());
    const others = members.get("");
    if (others && members.size > 1) members.set("", others.replace(/\]: .*/s, "]: any;"));
    return `interface ${name}${generics} ${block([...members.values()])}`;
  }

  private enumerated(definition: TypeDefinition): LuaType[] {
    const values = [...(this.catalog.tables.get(definition)?.outline.fields.values() ?? [])];
    const members = values.map(({ value }): LuaType => {
      if (value?.type === "String") return { kind: "literal", value: readableText(value.value) };
      return named(value?.type === "Integer" || value?.type === "Float" ? "number" : "any");
    });
    return members.length > 0 ? members : [named("any")];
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
    const table = this.catalog.tables.get(definition);
    if (table) add(this.members(table, scope));
    for (const field of definition.fields) {
      // `@field add fun(self: Cart, …)` is for a method, which JavaScript calls without the object.
      const { type } = field;
      const isMethod = type.kind === "function" && type.parameters[0]?.name === "self";
      const slot = isMethod ? { ...field, type: { ...type, parameters: type.parameters.slice(1) } } : field;
      if (field.name)
        members.set(field.name, docComment([field.description]) + this.types.property(slot, scope));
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

  private members({ outline, module }: Value, scope: Scope): Map<string, string> {
    const members = new Map<string, string>();
    const inherited = outline.metatable?.fields.get("__index");
    const isSeen = (table: Outline) => table.value?.type === "Table" && !table.hasUnseenFields;
    const fields = new Map([...(inherited?.fields ?? []), ...outline.fields]);
    for (const [key, field] of fields) {
      const value = { outline: field, module };
      const name = readableText(key);
      if (/^(__|$)/.test(key) || this.catalog.annotationsOf(value).some(({ isPrivate }) => isPrivate))
        continue;
      members.set(name, `${this.commentOf(value)}${propertyName(name)}: ${this.typeOf(value, scope)};`);
    }
    const isClass = this.catalog.definitionOf({ outline, module })?.tag === "class";
    if (!isClass && !(isSeen(outline) && (inherited === undefined || isSeen(inherited))))
      members.set("", anyKey);
    return members;
  }

  private functionType(value: Value, code: Lua.FunctionExpression, scope: Scope): string {
    const [signature, all] = this.signatures(value, code, code.parameters[0]?.name === "self", scope);
    return `LuaFunction<${signature}${all}>`;
  }

  /** The type of the call, and where it has several results a second argument for `LuaFunction`. */
  private signatures(
    value: Value,
    code: Lua.FunctionExpression,
    dropsFirst: boolean,
    scope: Scope,
  ): [string, string] {
    const annotations = this.catalog.annotationsOf(value);
    const gather = <Item>(pick: (annotation: Annotation) => Item[]) =>
      annotations.map(pick).find((items) => items.length > 0) ?? [];
    const declared = new Map(gather(({ parameters }) => parameters).map((slot) => [slot.name, slot]));
    const names = [
      ...code.parameters.slice(dropsFirst ? 1 : 0).map(({ name }) => name),
      ...(code.isVararg ? ["..."] : []),
    ];
    const parameters = names.map((name) => declared.get(name) ?? anything(name));
    const annotated: Slot[] = gather(({ results }) => results);
    const results = annotated.length === 0 && returnsValues(code) ? [anything("...")] : annotated;
    const [generics, inside] = this.types.declareGenerics(
      gather((each) => each.generics),
      scope,
    );
    const overloads = gather((each) => each.overloads).flatMap((type) => {
      if (type.kind !== "function") return [];
      const own = type.parameters.filter(({ name }) => !dropsFirst || name !== "self");
      return [this.types.signature(own, type.results, inside)];
    });
    const all = [...overloads, this.types.signature(parameters, results, inside)].map(
      (text) => `(${generics}${text})`,
    );
    const isSingle = results.length === 1 && results[0].name !== "...";
    const list = isSingle
      ? ""
      : `, ${this.types.resultList(results, scope).replace(/^\[\.\.\.(\w+\[\])\]$/, "$1")}`;
    return [all.join(" & "), list];
  }
}
