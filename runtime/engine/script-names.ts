// Names a script so that a stack shows which chunk it is, and a debugger lists it only if it is worth listing.

// biome-ignore lint/security/noGlobalEval: running code that is known only now is what `load` is for
const evaluate = (code: string) => globalThis.eval(code);

export function evaluateAs(code: string, url: string): unknown {
  return evaluate(`${code}\n//# sourceURL=${url}`);
}

/** V8 also knows a script without a URL by the function that evaluated it. */
export function evaluateUnlisted(code: string, name: string): unknown {
  const evaluateWithin = evaluate(`({ "${name}"(code) { return (0, eval)(code); } })`)[name];
  // V8 reuses the script of a text that it has seen, with its first origin, so each name needs a text of its own.
  const isShown = evaluateWithin(`new Error("${name}").stack`)?.includes(`eval at ${name}`);
  return isShown ? evaluateWithin(code) : evaluateAs(code, name);
}
