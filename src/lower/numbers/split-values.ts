// A value in three variables, so that an integer of any size needs no bigint. The tag is `null` for an integer,
// whose halves are then in the other two, and is the value itself otherwise:
//
//     let x = $split(t[1]), x$high = $highHalf[0], x$low = $lowHalf[0];
//     print(x === null ? $join(x$high, x$low) : x);

import { type Kind, Type } from "../../analysis/kinds/kind.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";

/** Code for two signed 32-bit numbers, with no effects. */
export interface Halves {
  high: js.Expression;
  low: js.Expression;
}

export interface Split<Part = js.Identifier> {
  tag: Part;
  high: Part;
  low: Part;
}

export function partsOf<Part>({ tag, high, low }: Split<Part>): Part[] {
  return [tag, high, low];
}

export function splitVariable(context: Context, variable: Variable, use?: Lua.Span): Split {
  const tag = context.nameOf(variable, use);
  return { tag, high: js.id(`${tag.name}$high`), low: js.id(`${tag.name}$low`) };
}

/** The parts of the variable that an expression names, if it is kept so. */
export function splitNamedBy(context: Context, operand: Lua.Expression): Split | undefined {
  const node = withoutParentheses(operand);
  const variable = context.chunk.variableOf(node);
  const isSplit = variable !== undefined && context.chunk.facts.wideIntegers.isSplit(variable);
  return isSplit ? splitVariable(context, variable, node) : undefined;
}

export function splitTemporary(context: Context): Split {
  return { tag: context.temporary(), high: context.temporary(), low: context.temporary() };
}

/** What `$split` or `$shiftHalves` has just left behind. */
export function latestHalves({ chunk }: Context): Halves {
  const read = (name: "highHalf" | "lowHalf") => js.member(chunk.helper(name), js.number(0));
  return { high: read("highHalf"), low: read("lowHalf") };
}

/** The parts of any value, to be evaluated in order. */
export function takeApart(context: Context, value: js.Expression): Split<js.Expression> {
  return { tag: context.helper("split", value), ...latestHalves(context) };
}

export function assignParts(target: Split, source: Split<js.Expression>): js.Expression[] {
  const values = partsOf(source);
  return partsOf(target).map((part, index) => js.assign(part, values[index]));
}

export function integerGuards({ tag }: Split, kind: Kind): js.Expression[] {
  return kind.types === Type.integer ? [] : [js.binary(tag, "===", js.nullValue())];
}

export function joined(context: Context, split: Split, kind: Kind): js.Expression {
  return js.guarded(
    integerGuards(split, kind),
    context.helper("join", split.high, split.low),
    () => split.tag,
  );
}
