// The operators of LuaJIT's boxed 64-bit integers, such as `1LL` and `0xffULL`. They follow C.

import type { Site } from "../calls/sites.ts";
import { fail } from "../errors/errors.ts";
import { current } from "../state.ts";
import { record, type Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { BoxedInteger } from "../values/cdata.ts";
import { typeName } from "../values/type-name.ts";
import type { LuaFunction, LuaValue } from "../values/values.ts";

/** What x86-64 gives for a conversion or a division that C leaves undefined. */
const indefinite = 0x8000000000000000n;

function wrap(value: bigint, isUnsigned: boolean): bigint {
  return isUnsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value);
}

export function boxedInteger(value: bigint, isUnsigned: boolean): BoxedInteger {
  const box = new BoxedInteger(uses.boxedIntegers ? current.state.part(createMetatable) : undefined);
  box.λvalue = wrap(value, isUnsigned);
  box.λisUnsigned = isUnsigned;
  return box;
}

export function isUnsignedBox(value: LuaValue): boolean {
  return value instanceof BoxedInteger && value.λisUnsigned;
}

/** C's cast of a box or a number to one of the two types. Gives nothing for any other value. */
export function castToInteger(value: LuaValue, isUnsigned: boolean): bigint | undefined {
  if (value instanceof BoxedInteger) return wrap(value.λvalue, isUnsigned);
  if (typeof value !== "number") return undefined;
  // LuaJIT reaches the upper half of the unsigned range by this detour, on which a negative number is lost.
  const signed = isUnsigned && (value >= 2 ** 63 || value <= -1) ? value - 2 ** 64 : value;
  return wrap(Math.abs(signed) < 2 ** 63 ? BigInt(Math.trunc(signed)) : indefinite, isUnsigned);
}

/** For `x == 1`, once `x` has turned out to be no number. */
export function equalsBoxed(left: LuaValue, right: LuaValue): boolean {
  if (!(left instanceof BoxedInteger || right instanceof BoxedInteger)) return false;
  const isUnsigned = isUnsignedBox(left) || isUnsignedBox(right);
  return castToInteger(left, isUnsigned) === castToInteger(right, isUnsigned);
}

function named(value: LuaValue): string {
  return `'${value instanceof BoxedInteger ? `${value.λisUnsigned ? "u" : ""}int64_t` : typeName(value)}'`;
}

/** If either operand is unsigned, both are taken to be. */
function binary(
  apply: (left: bigint, right: bigint, isUnsigned: boolean) => bigint | boolean,
  [action, conjunction] = ["perform arithmetic on", "and"],
): LuaFunction {
  return (site, left, right) => {
    const isUnsigned = isUnsignedBox(left) || isUnsignedBox(right);
    const x = castToInteger(left, isUnsigned);
    const y = castToInteger(right, isUnsigned);
    if (x === undefined || y === undefined)
      return fail(site, `attempt to ${action} ${named(left)} ${conjunction} ${named(right)}`);
    const result = apply(x, y, isUnsigned);
    return typeof result === "boolean" ? result : boxedInteger(result, isUnsigned);
  };
}

function power(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n) {
    if (base === 0n) return indefinite - 1n;
    return base === 1n || base === -1n ? power(base, -exponent) : 0n;
  }
  let result = 1n;
  for (let square = base, bits = exponent; bits > 0n; bits >>= 1n) {
    if (bits & 1n) result = wrap(result * square, true);
    square = wrap(square * square, true);
  }
  return result;
}

function refuseKey(site: Site, box: LuaValue, key: LuaValue): never {
  const problem =
    typeof key === "string" ? `has no member named '${key}'` : `cannot be indexed with ${named(key)}`;
  return fail(site, `${named(box)} ${problem}`);
}

function createMetatable(): Table {
  const methods: Record<string, LuaFunction> = {
    __add: binary((x, y) => x + y),
    __sub: binary((x, y) => x - y),
    __mul: binary((x, y) => x * y),
    __div: binary((x, y) => (y === 0n ? indefinite : x / y)),
    __mod: binary((x, y) => (y === 0n ? indefinite : x % y)),
    __pow: binary(power),
    __unm: binary((x) => -x),
    __lt: binary((x, y) => x < y, ["compare", "with"]),
    __le: binary((x, y) => x <= y, ["compare", "with"]),
    __eq: (_site, left, right) => equalsBoxed(left, right),
    __tostring: (_site, box) => `${(box as BoxedInteger).λvalue}${isUnsignedBox(box) ? "ULL" : "LL"}`,
    __concat: (site, left, right) => fail(site, `attempt to concatenate ${named(left)} and ${named(right)}`),
    __len: (site, box) => fail(site, `attempt to get length of ${named(box)}`),
    __call: (site, box) => fail(site, `${named(box)} is not callable`),
    __index: refuseKey,
    __newindex: refuseKey,
  };
  return record({ ...methods, __metatable: "ffi" });
}
