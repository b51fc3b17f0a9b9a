// The types of an `@enum` and of its members.

import type * as Lua from "../../syntax/ast.ts";
import { readableText } from "../../syntax/source.ts";
import type { TypeDefinition } from "./annotations.ts";
import type { Catalog } from "./catalog.ts";
import { type LuaType, named } from "./type-syntax.ts";

/** As exact as the expression shows. */
export function constantType(node: Lua.Expression | undefined): LuaType {
  switch (node?.type) {
    case "String":
      return { kind: "literal", value: readableText(node.value) };
    case "Boolean":
      return named(String(node.value));
    case "Integer":
    case "Float": {
      const value = Number(node.value);
      return Number.isSafeInteger(value) ? { kind: "literal", value } : named("number");
    }
    case "Unary": {
      const inner = node.operator === "-" && node.operand.type !== "Unary" && constantType(node.operand);
      const isNumber = inner && inner.kind === "literal" && typeof inner.value === "number";
      return isNumber
        ? { kind: "literal", value: -inner.value }
        : named(node.operator === "not" ? "boolean" : "number");
    }
    case "Binary":
      return named(/^([-+*/%^&|~]|\/\/|<<|>>)$/.test(node.operator) ? "number" : "any");
    default:
      return named("any");
  }
}

export function enumMembers(definition: TypeDefinition, catalog: Catalog): LuaType[] {
  const members = (catalog.classTables.get(definition) ?? []).flatMap(({ outline: { fields, value } }) => {
    const listed = value?.type === "Table" ? value.fields.filter(({ key }) => key?.type !== "String") : [];
    const keys = [...fields.keys()].map((key): LuaType => ({ kind: "literal", value: readableText(key) }));
    return definition.listsKeys
      ? [...keys, ...listed.map(({ key }) => (key ? constantType(key) : named("number")))]
      : [...fields.values(), ...listed].map((field) => constantType(field.value));
  });
  return members.length > 0 ? members : [named("any")];
}
