import fc from "fast-check";
import { expect, test } from "vitest";
import { mutationsOf } from "./mutations.js";
import { samples } from "./samples.js";
import { isComparable, realVerdict, referenceVersions, verdict } from "./verdicts.js";

const options = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 2500) };

/** In a source with several errors, Lua and Moonlift may notice these in another order. */
const scopeErrors = /break|label|goto|const variable|not declared|is global/;

test.each(referenceVersions)("mutated sources get the verdict of Lua %s", { timeout: 0 }, (version) => {
  const property = fc.property(mutationsOf(samples), (source) => {
    fc.pre(isComparable(source, version));
    const real = realVerdict(source, version);
    const ours = verdict(source, version);
    if (scopeErrors.test(real + ours)) expect(ours === "ok").toBe(real === "ok");
    else expect(ours).toBe(real);
  });
  fc.assert(property, options);
});

test("mutated sources get a verdict under LuaJIT", { timeout: 0 }, () => {
  const property = fc.property(mutationsOf(samples), (source) =>
    /^(ok$|\d+: \S)/.test(verdict(source, "jit")),
  );
  fc.assert(property, options);
});
