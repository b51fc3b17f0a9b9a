import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isComparable, referenceVersions } from "../../syntax/verdicts.js";
import { formatCalls, numeralCalls, packCalls, patternCalls, smallIntegers } from "./arbitrary-calls.js";
import { outcomes, realOutcomes } from "./calls.js";

const sample = (arbitrary) => fc.sample(arbitrary, { seed: 1, numRuns: 600 });

/** The reference is 5.4.7, which words one complaint of 5.4.4 at greater length. */
const shortened = (outcome) => outcome.replace(/(invalid capture index %\d) in \w+( string)?/, "$1");

function expectAgreement(calls, version, preamble = []) {
  const expected = realOutcomes(calls, version).map(shortened);
  const actual = outcomes([...preamble, ...calls], version).slice(preamble.length);
  expect(actual).toHaveLength(calls.length);
  const rows = calls.map((call, index) => ({ call, actual: actual[index], expected: expected[index] }));
  expect(rows.filter((row) => row.actual !== row.expected)).toEqual([]);
}

describe.each(referenceVersions)("in Lua %s", (version) => {
  const hasIntegers = version >= "5.3";

  test("patterns match and fail as in real Lua, while they are new", () => {
    expectAgreement(sample(patternCalls), version);
  });

  test("patterns match and fail as in real Lua, once they are regular expressions", () => {
    const calls = sample(patternCalls);
    const patterns = calls.map((call) => call.match(/"[^"]*"/g)[1]);
    expectAgreement(calls, version, [`wearIn, {${patterns}}`]);
  });

  test("formats print and fail as in real Lua", () => {
    const calls = sample(formatCalls(hasIntegers ? undefined : smallIntegers));
    // The reference's C library has its own way with hexadecimal floats, which the fixtures cover instead.
    expectAgreement(
      calls.filter((call) => !/, "[^"]*a|"%q".*e-3\d\d/i.test(call)),
      version,
    );
  });

  test("numbers are printed and read as in real Lua", () => {
    expectAgreement(
      sample(numeralCalls).filter((call) => isComparable(call, version)),
      version,
    );
  });

  test.runIf(hasIntegers)("binary layouts pack, unpack and fail as in real Lua", () => {
    expectAgreement(sample(packCalls), version);
  });
});
