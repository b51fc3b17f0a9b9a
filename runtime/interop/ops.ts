// `ops`: Lua's operators for JavaScript, whose own cannot be overloaded.

import { nativeSite, type Site } from "../calls/sites.ts";
import { createState } from "../lib/library.ts";
import {
  add,
  divide,
  floorDivide,
  modulo,
  multiply,
  negate,
  power,
  subtract,
} from "../operators/arithmetic.ts";
import { bitAnd, bitNot, bitOr, bitXor, shiftLeft, shiftRight } from "../operators/bitwise.ts";
import { equal, lessEqual, lessThan } from "../operators/comparison.ts";
import { concat } from "../operators/concatenation.ts";
import { index, length } from "../tables/indexing.ts";
import type { LuaValue, Results } from "../values/values.ts";
import type { Bridge } from "./bridge.ts";
import type { Untyped } from "./functions.ts";
import { LuaError } from "./lua-error.ts";
import { ownerOf } from "./plain-data.ts";
import { bridgeOf } from "./state-bridge.ts";

type Operator = (site: Site, left: LuaValue, right: LuaValue) => Results;

/** For operands that belong to no state of this runtime, such as two numbers. It has no library and runs no Lua. */
let spare: Bridge | undefined;

function spareBridge(): Bridge {
  spare ??= bridgeOf(createState("5.4"));
  return spare;
}

function enter(operands: unknown[]): [Bridge, LuaValue[]] {
  const bridge = operands.map(ownerOf).find((owner) => owner?.access) ?? spareBridge();
  return [bridge, bridge.toLuaList([...operands])];
}

function operate(event: string, operator: Operator, ...operands: unknown[]): Untyped {
  const [bridge, values] = enter(operands);
  const { access } = bridge;
  if (access.index === index) return bridge.call(operator, values);
  // The values are another package's. It may lack this operator, but it can call a metamethod.
  const handlers = bridge.run(() =>
    values.map((value) => Object(value) === value && access.metamethod(value, event)),
  );
  const handler = event === "__eq" && handlers.includes(false) ? undefined : handlers.find(Boolean);
  return handler
    ? bridge.call(handler, [values[0], values.at(-1)])
    : spareBridge().call(operator, spareBridge().toLuaList(operands));
}

function compare(event: string, operator: Operator, left: unknown, right: unknown): boolean {
  return (operate(event, operator, left, right) ?? false) !== false;
}

/** Each has the name of its metamethod. */
export const ops = {
  add: (left: unknown, right: unknown) => operate("__add", add, left, right),
  sub: (left: unknown, right: unknown) => operate("__sub", subtract, left, right),
  mul: (left: unknown, right: unknown) => operate("__mul", multiply, left, right),
  div: (left: unknown, right: unknown) => operate("__div", divide, left, right),
  idiv: (left: unknown, right: unknown) => operate("__idiv", floorDivide, left, right),
  mod: (left: unknown, right: unknown) => operate("__mod", modulo, left, right),
  pow: (left: unknown, right: unknown) => operate("__pow", power, left, right),
  unm: (operand: unknown) => operate("__unm", negate, operand),
  band: (left: unknown, right: unknown) => operate("__band", bitAnd, left, right),
  bor: (left: unknown, right: unknown) => operate("__bor", bitOr, left, right),
  bxor: (left: unknown, right: unknown) => operate("__bxor", bitXor, left, right),
  shl: (left: unknown, right: unknown) => operate("__shl", shiftLeft, left, right),
  shr: (left: unknown, right: unknown) => operate("__shr", shiftRight, left, right),
  bnot: (operand: unknown) => operate("__bnot", bitNot, operand),
  concat: (left: unknown, right: unknown) => operate("__concat", concat, left, right),
  len: (operand: unknown) => operate("__len", length, operand),
  eq: (left: unknown, right: unknown) => left === right || compare("__eq", equal, left, right),
  lt: (left: unknown, right: unknown) => compare("__lt", lessThan, left, right),
  le: (left: unknown, right: unknown) => compare("__le", lessEqual, left, right),

  /** `table[key]`, with the key as Lua has it. */
  index(table: unknown, key: unknown): Untyped {
    const [bridge, values] = enter([table, key]);
    return bridge.call(bridge.access.index, values);
  },

  /** `table[key] = value` */
  newindex(table: unknown, key: unknown, value: unknown): void {
    const [bridge, values] = enter([table, key, value]);
    bridge.call(bridge.access.setIndex, values);
  },

  /** `callee(...args)` */
  call(callee: unknown, ...args: unknown[]): Untyped {
    const [bridge, [value, ...values]] = enter([callee, ...args]);
    return bridge.call(value, values);
  },

  /** `object:name(...args)`, whatever the method calls its first parameter. */
  invoke(object: unknown, name: string, ...args: unknown[]): Untyped {
    const [bridge, [self, key, ...values]] = enter([object, name, ...args]);
    const method = bridge.run(() => bridge.access.index(nativeSite, self, key));
    if (method === undefined) throw new LuaError(`attempt to call a nil value (method '${name}')`);
    return bridge.call(method, [self, ...values]);
  },
};
