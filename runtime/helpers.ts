// Everything that compiled code may call: the contract between the compiler and the runtime.
// Published modules import these by name, so a helper is never removed and never changes its meaning.

export { withCaller } from "./calls/caller.ts";
export { callable, settle, tail } from "./calls/calls.ts";
export { closing } from "./calls/closing.ts";
export { unpacked, varargAt, varargBorder } from "./calls/varargs.ts";
export { awaitableSite } from "./coroutines/resumption.ts";
export { begin, enter, stop, suspended, twin } from "./coroutines/suspension.ts";
export { debuggable } from "./debugging/functions.ts";
export { hasFailed, offer } from "./errors/protected-call.ts";
export { redefined } from "./errors/redefinition.ts";
export * from "./format-1.ts";
export { type } from "./lib/base/conversion.ts";
export { handBack } from "./lib/base/errors.ts";
export { entriesOf, ipairs, itemsOf, plainEntries, select } from "./lib/base/sequences.ts";
export { allocated, countStep, storeCounted } from "./limits/counting.ts";
export { closureCache, detached, reuse } from "./memory/closures.ts";
export { mayWeaken, poll, touch } from "./memory/polling.ts";
export {
  add,
  divide,
  floatModulo,
  floatPower,
  floorDivide,
  flooredModulo,
  modulo,
  multiply,
  negate,
  power,
  subtract,
} from "./operators/arithmetic.ts";
export { bitAnd, bitNot, bitOr, bitXor, shiftLeft, shiftRight } from "./operators/bitwise.ts";
export { boxedInteger, equalsBoxed } from "./operators/boxed-integers.ts";
export { equal, lessEqual, lessThan, rawEqual } from "./operators/comparison.ts";
export { concat, concatAll } from "./operators/concatenation.ts";
export { highHalf, join, lowHalf, productCarry, shiftHalves, split } from "./operators/halves.ts";
export {
  floor,
  isCount,
  isExact,
  isWord,
  mayEqual,
  method,
  multiplyWords,
  withEnvironment,
} from "./operators/inline-support.ts";
export { isDivisor, productModulo } from "./operators/modular.ts";
export { forLimit, forNext, forStart, forStride } from "./operators/numeric-loop.ts";
export { activate } from "./reflection/activation.ts";
export { cell, withUpvalues } from "./reflection/cells.ts";
export { endCall, recordCall } from "./reflection/records.ts";
export { construct, item, list, listOf, packed } from "./tables/constructors.ts";
export { index, inherit, length, setIndex, storeField, stringMethods } from "./tables/indexing.ts";
export { itemAt, iterate, plainLoop } from "./tables/iteration.ts";
export { hasRoom, rawLength } from "./tables/raw-access.ts";
export { arrayOf, shape, Table } from "./tables/table.ts";
export {
  float,
  isSafe,
  isWhole,
  loosen,
  real,
  tighten,
  unbox,
  untag,
} from "./values/numbers.ts";
export { typeName } from "./values/type-name.ts";
export { all, first, isList, isNumber, none, truthy } from "./values/values.ts";
