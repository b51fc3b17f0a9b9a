// The extra arguments of a function, and their table: `arg` in 5.1, and the name in 5.5's `(...name)`.
//
// A named table that is only read is never made: `name.n` is `$varargs.length`. Any other holds the arguments from
// then on, and `...` reads them from it.

import * as uses from "../../../runtime/uses.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { type Context, varargs } from "../context.ts";
import { charged } from "../instrumentation/limits.ts";
import * as js from "../javascript/builders.ts";
import { placeAt } from "../statements/places.ts";
import { tight } from "./operands.ts";

/** The variable whose table holds the extra arguments in place of `$varargs`, if there is one. */
export function varargHolder({ scope, chunk }: Context): Variable | undefined {
  const isMade = scope.needsVarargTable || (chunk.profile.debug && !chunk.facts.reflection.trace);
  return isMade && scope.argVariable?.declaration ? scope.argVariable : undefined;
}

export function declareVarargTable(context: Context, variable: Variable): js.Statement[] {
  // In 5.1, only a function that never says `...` finds its arguments in `arg`.
  const isFilled = variable.declaration ? varargHolder(context) !== undefined : !context.scope.usesVararg;
  const isUsed = variable.declaration ? isFilled : variable.reads.length > 0 || variable.writes.length > 0;
  if (!isUsed && !context.chunk.facts.reflection.trace) return [];
  context.chunk.names.declare(variable);
  const value = isFilled
    ? charged(context, context.scope.node, context.helper("packed", varargs()), 1)
    : js.nil();
  return [js.declare("let", [context.declarator(variable, variable.declaration, value)])];
}

/** `...` as an array. */
export function lowerVarargList(context: Context, node: Lua.Vararg): js.Expression {
  const holder = varargHolder(context);
  if (holder === undefined) return varargs();
  return context.helper("unpacked", context.site(placeAt(node, "vararg")), context.variable(holder));
}

/** `name[key]` or `#name`, for a table that is not made. Gives nothing for any other expression. */
export function lowerVarargRead(context: Context, node: Lua.Index | Lua.Unary): js.Expression | undefined {
  if (!uses.lua55) return undefined;
  const variable = context.chunk.variableOf(node.type === "Index" ? node.object : node.operand);
  if (variable?.role !== "arg" || !variable.declaration) return undefined;
  if (variable.owner !== context.scope || varargHolder(context)) return undefined;
  if (node.type === "Unary") return context.helper("varargBorder", varargs());
  const { key } = node;
  if (key.type === "String" && key.value === "n") return js.member(varargs(), "length");
  if (key.type === "Integer" && key.value > 0 && key.value < 2 ** 31)
    return js.member(varargs(), js.number(Number(key.value) - 1));
  return context.helper("varargAt", varargs(), tight(context, key));
}
