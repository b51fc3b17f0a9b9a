// Reading strings in functions that the whole program shares. V8 has a hidden class for each way of storing a string
// (constant, joined, cut from another, and more), and gives up on a `text.length` or `text.charCodeAt` that has seen
// over four of them. These look nothing up on the string, and are five times as fast in that case.

/** Each call of the result is optimized by itself, as a call of the method would be. */
function unbound<Values extends unknown[], Result>(method: (...values: Values) => Result) {
  return Function.prototype.call.bind(method) as (text: string, ...values: Values) => Result;
}

export const byteAt = /* @__PURE__ */ unbound("".charCodeAt);
export const sliceOf = /* @__PURE__ */ unbound("".slice);
export const offsetOf = /* @__PURE__ */ unbound("".indexOf);

export function sizeOf(text: string): number {
  // biome-ignore lint/style/useTemplate: only `+` proves to the optimizer that this is a string.
  return (text + "").length;
}
