// Compares Moonlift with a real Lua on a seeded batch of programs, and shrinks what they disagree on.

import fc from "fast-check";
import { programs } from "./generator/programs.js";
import { inMoonlift } from "./runners.js";

function report(source, version, oracle) {
  const [ours, theirs] = [inMoonlift, oracle].map((run) => run([source], version)[0].split("\n"));
  const line = Math.max(
    0,
    ours.findIndex((text, index) => text !== theirs[index]),
  );
  return `${source}\n-- Moonlift: ${ours.slice(line, line + 3).join(" | ")}\n-- Lua ${version}: ${theirs.slice(line, line + 3).join(" | ")}`;
}

function shrink(version, oracle, seed, index) {
  const agrees = (source) => inMoonlift([source], version)[0] === oracle([source], version)[0];
  const options = { seed, path: String(index), numRuns: 1, interruptAfterTimeLimit: 10_000 };
  return fc.check(fc.property(programs(version), agrees), options).counterexample?.[0];
}

/** Gives a report on each disagreement. The first few are shrunk. */
export function disagreements({ version, oracle, seed, count, shrunk = 1 }) {
  const sources = fc.sample(programs(version), { seed, numRuns: count });
  const [ours, theirs] = [inMoonlift(sources, version), oracle(sources, version)];
  const failed = [...sources.keys()].filter((index) => ours[index] !== theirs[index]);
  return failed.map((index, order) => {
    const source = (order < shrunk && shrink(version, oracle, seed, index)) || sources[index];
    return `-- lua ${version}, seed ${seed}, program ${index}\n${report(source, version, oracle)}`;
  });
}
