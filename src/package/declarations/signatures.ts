// The ways in which a function can be called: what its annotations say, and else what its code shows.

import type * as Lua from "../../syntax/ast.ts";
import type { Annotation } from "./annotations.ts";
import type { Catalog, Value } from "./catalog.ts";
import { defaultedParameters, neededParameters } from "./parameters.ts";
import { type FunctionType, named, type Slot } from "./type-syntax.ts";

export interface Signatures {
  /** Its `results` are empty if no annotation gives them. */
  main: FunctionType;
  overloads: FunctionType[];
}

/** JavaScript calls a method without its object. */
export function withoutSelf(type: FunctionType): FunctionType {
  return type.parameters[0]?.name === "self" ? { ...type, parameters: type.parameters.slice(1) } : type;
}

/** For `...items`, `@param items string[]` says what `@param ... string` does. */
function restOf({ varargName }: Lua.FunctionExpression, declared: Map<string, Slot>): Slot {
  const byName = varargName && declared.get(varargName.name);
  const slot = declared.get("...") ?? byName ?? { type: named("any"), isOptional: true };
  const type = slot === byName && slot.type.kind === "array" ? slot.type.element : slot.type;
  return { ...slot, type, name: "...", restName: varargName?.name };
}

/** `dropsFirst` is for a method, and for `__call`. */
export function signaturesOf(
  catalog: Catalog,
  value: Value,
  code: Lua.FunctionExpression,
  dropsFirst: boolean,
): Signatures {
  const annotations = catalog.annotationsOf(value);
  const gather = <Item>(pick: (annotation: Annotation) => Item[]) =>
    annotations.map(pick).find((items) => items.length > 0) ?? [];
  const declared = new Map(gather(({ parameters }) => parameters).map((slot) => [slot.name, slot]));
  const { scopes } = value.module.paths;
  const [needed, defaulted] = [neededParameters(code, scopes), defaultedParameters(code, scopes)];
  const names = code.parameters.slice(dropsFirst ? 1 : 0).map(({ name }) => name);
  const parameters = names.map((name): Slot => {
    const slot = declared.get(name) ?? { name, type: named("any"), isOptional: !needed.has(name) };
    return defaulted.has(name) ? { ...slot, isOptional: true } : slot;
  });
  if (code.isVararg) parameters.push(restOf(code, declared));
  const generics = gather((each) => each.generics);
  return {
    main: { kind: "function", generics, parameters, results: gather(({ results }) => results) },
    overloads: gather(({ overloads }) => overloads).map((type) => ({
      ...(dropsFirst ? withoutSelf(type) : type),
      generics: [...generics, ...type.generics],
    })),
  };
}
