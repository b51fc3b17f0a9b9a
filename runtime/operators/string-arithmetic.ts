// The metamethods through which 5.4 does arithmetic on strings.

import { callBack } from "../calls/calls.ts";
import { nativeSite } from "../calls/sites.ts";
import { fail } from "../errors/errors.ts";
import type { State } from "../state.ts";
import { metamethod } from "../tables/metatables.ts";
import { fieldsOf, type Table } from "../tables/table.ts";
import { typeName } from "../values/type-name.ts";
import { first, type LuaFunction } from "../values/values.ts";
import {
  add,
  divide,
  floorDivide,
  modulo,
  multiply,
  negate,
  type Operator,
  power,
  subtract,
  toNumber,
} from "./arithmetic.ts";

function onStrings(name: string, operator: Operator): LuaFunction {
  return (site, left, right) => {
    const x = toNumber(left);
    const y = toNumber(right);
    if (x !== undefined && y !== undefined) return operator(nativeSite, x, y);
    const handler = typeof right === "string" ? undefined : metamethod(right, `__${name}`);
    if (handler === undefined)
      fail(site, `attempt to ${name} a '${typeName(left)}' with a '${typeName(right)}'`);
    return first(callBack(handler, left, right));
  };
}

/** Gives what adds these operators, by the names of their metamethods, to the strings of a 5.4 state. */
export function stringOperators(operators: Record<string, Operator>): (state: State) => void {
  return (state) => {
    for (const [name, operator] of Object.entries(operators)) {
      fieldsOf(state.metatables.string as Table)[`__${name}`] ??= onStrings(name, operator);
    }
  };
}

export function openStringArithmetic(state: State): void {
  const operators = { add, sub: subtract, mul: multiply, mod: modulo, pow: power, div: divide };
  stringOperators({ ...operators, idiv: floorDivide, unm: negate })(state);
}
