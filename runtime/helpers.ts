// Everything that compiled code may call: the contract between the compiler and the runtime.
// Published modules import these by name, so a helper is never removed and never changes its meaning.

export { withCaller } from "./caller.ts";
export { callable, settle, tail } from "./calls.ts";
export { closing } from "./closing.ts";
export { construct, item, listOf, packed } from "./constructors.ts";
export { steppable } from "./debugger.ts";
export { index, length, setIndex, stringMethods } from "./indexing.ts";
export {
  floor,
  isCount,
  isExact,
  isPlain,
  isTable,
  isWord,
  mayEqual,
  method,
  multiplyWords,
  withEnvironment,
} from "./inline-support.ts";
export { iterate } from "./iteration.ts";
export { type } from "./lib/base/conversion.ts";
export { handBack } from "./lib/base/errors.ts";
export { select } from "./lib/base/sequences.ts";
export { closureCache, detached, reuse } from "./memory/closures.ts";
export { mayWeaken, poll, touch } from "./memory/polling.ts";
export {
  float,
  isInteger,
  isSafe,
  isWhole,
  loosen,
  real,
  tighten,
  unbox,
  untag,
} from "./numbers.ts";
export { forLimit, forNext, forStart, forStride } from "./numeric-loop.ts";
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
export { equal, lessEqual, lessThan, rawEqual } from "./operators/comparison.ts";
export { concat } from "./operators/concatenation.ts";
export { high, highHalf, join, low, lowHalf, productCarry, shiftHalves, split } from "./operators/halves.ts";
export { isDivisor, productModulo } from "./operators/modular.ts";
export { hasFailed, offer } from "./protected-call.ts";
export { hasRoom, rawLength } from "./raw-access.ts";
export { activate } from "./reflection/activation.ts";
export { cell, withUpvalues } from "./reflection/cells.ts";
export { awaitableSite } from "./resumption.ts";
export { countStep } from "./state.ts";
export { enter, suspended, twin } from "./suspension.ts";
export { shape, Table } from "./table.ts";
export { typeName } from "./type-name.ts";
export { all, first, isList, none } from "./values.ts";
