// `npm run bench`: measures Moonlift beside lua5.4 and its other peers, in one run.

import { writeFileSync } from "node:fs";
import { InvalidArgumentError, program } from "commander";
import { measureBoundary } from "./boundary.js";
import { drawChart } from "./chart.js";
import { measureCompileTime } from "./compile-time.js";
import { uncached } from "./engines.js";
import { measureMemory, measureStartUp } from "./footprint.js";
import { formatRatio, printTable } from "./report.js";
import { measureSpeed } from "./speed.js";
import { jobsAt, ownJobs } from "./suites.js";

function positiveInteger(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a positive integer.");
  return Number(text);
}

async function printBoundary() {
  const rows = (await measureBoundary()).map(({ name, moonlift, wasmoon }) => [
    name,
    wasmoon.toFixed(1),
    moonlift.toFixed(1),
    formatRatio(wasmoon / moonlift),
  ]);
  printTable(
    "The JavaScript boundary: speed relative to wasmoon",
    ["Work", "wasmoon (ms)", "Moonlift (ms)", "Speed"],
    rows,
  );
}

async function run(paths, { runs, only, peers, chart }) {
  const isWanted = (name) => new RegExp(only ?? "", "i").test(name);
  const jobs = [...paths.flatMap(jobsAt), ...ownJobs()].filter(({ group, name }) =>
    isWanted(`${group}/${name}`),
  );
  for (const [index, group] of [...new Set(jobs.map((job) => job.group))].entries()) {
    const contenders =
      peers && new RegExp(peers === true ? "" : peers, "i").test(group)
        ? ["LuaJIT", "wasmoon", "fengari"]
        : [];
    const members = jobs.filter((job) => job.group === group);
    const means = measureSpeed(
      group,
      members,
      ["Moonlift", ...(group === "Libraries" ? [uncached] : []), ...contenders],
      runs,
    );
    if (chart && index === 0) writeFileSync(chart, drawChart(`${group}: speed relative to lua5.4`, means));
  }
  if (isWanted("memory") && process.platform === "linux") measureMemory(runs);
  if (isWanted("start-up")) measureStartUp(runs);
  if (isWanted("compile time")) measureCompileTime(runs);
  if (isWanted("boundary")) await printBoundary();
}

await program
  .name("npm run bench --")
  .argument(
    "[paths...]",
    "a Lua script, a folder of them, or a checkout of a suite or library that docs/performance.md names",
  )
  .option("--runs <count>", "how many runs each median is taken from", positiveInteger, 3)
  .option("--only <pattern>", "measure only what matches, as in group/program")
  .option("--peers [pattern]", "also run LuaJIT, wasmoon and fengari, once each, on the groups that match")
  .option("--chart <file>", "draw the first group's means as SVG")
  .action((paths, options) => run(paths, options).catch((error) => program.error(error.message)))
  .parseAsync();
