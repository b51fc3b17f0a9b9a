// `npm run bench`: measures Moonlift beside lua5.4 and its other peers, in one run.

import { writeFileSync } from "node:fs";
import { InvalidArgumentError, program } from "commander";
import { measureBoundary } from "./boundary.js";
import { cModuleJobs } from "./c-modules.js";
import { drawChart } from "./chart.js";
import { measureCompileTime } from "./compile-time.js";
import { luajit, moonliftOn, otherPeers } from "./engines.js";
import { measureMemory, measureStartUp } from "./footprint.js";
import { measureGrowth } from "./growth.js";
import { formatRatio, printTable } from "./report.js";
import { measureSpeed } from "./speed.js";
import { applicationJobs, idiomJobs, jobsAt, ownJobs } from "./suites.js";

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

/** The first Node is the one that runs the benchmark, and only it is tried in every way. */
function contendersOf(group, nodes, peers) {
  const [own, ...others] = nodes;
  const cold = ({ first, cached }) => [first, cached];
  const special = {
    Applications: [...cold(own), own.built, ...others.flatMap(cold)],
    Libraries: nodes.flatMap(cold),
    "Are We Fast Yet": [own.cached, own.inCoroutine, ...others.map(({ cached }) => cached)],
  };
  const hasPeers = peers && new RegExp(peers === true ? "" : peers, "i").test(group);
  return [...(special[group] ?? nodes.map(({ cached }) => cached)), luajit, ...(hasPeers ? otherPeers : [])];
}

function writeChart(file, group, contenders, nodes, { count, means }) {
  const bars = contenders.flatMap((contender, column) => {
    if (!contender.isMoonlift) return [[contender.name, means[column]]];
    return nodes.some(({ cached }) => cached === contender)
      ? [[`Moonlift, ${contender.name}`, means[column]]]
      : [];
  });
  writeFileSync(
    file,
    drawChart(`${group}: speed relative to lua5.4, mean of ${count}`, Object.fromEntries(bars)),
  );
}

async function run(paths, { applications, node = [], runs, only, peers, chart }) {
  const isWanted = (name) => new RegExp(only ?? "", "i").test(name);
  const nodes = [process.execPath, ...node].map(moonliftOn);
  const jobs = [
    ...(applications ? applicationJobs(applications) : []),
    ...idiomJobs(),
    ...paths.flatMap(jobsAt),
    ...ownJobs(),
    ...cModuleJobs(),
  ].filter(({ group, name }) => isWanted(`${group}/${name}`));
  for (const [index, group] of [...new Set(jobs.map((job) => job.group))].entries()) {
    const contenders = contendersOf(group, nodes, peers);
    const members = jobs.filter((job) => job.group === group);
    const summary = measureSpeed(group, members, contenders, runs);
    if (chart && index === 0) writeChart(chart, group, contenders, nodes, summary);
  }
  const [{ cached }] = nodes;
  if (isWanted("growth")) measureGrowth(cached, runs);
  if (isWanted("memory") && process.platform === "linux") measureMemory(cached, runs);
  if (isWanted("start-up")) measureStartUp(cached, runs);
  if (isWanted("compile time")) measureCompileTime(runs);
  if (isWanted("boundary")) await printBoundary();
}

await program
  .name("npm run bench --")
  .argument(
    "[paths...]",
    "a Lua script, a folder of them, or a checkout of a suite or library that docs/performance.md names",
  )
  .option("--applications <folder>", "a folder with the checkouts that docs/performance.md lists")
  .option("--node <path>", "another Node to run on; may be repeated", (path, paths = []) => [...paths, path])
  .option("--runs <count>", "how many runs each median is taken from", positiveInteger, 3)
  .option("--only <pattern>", "measure only what matches, as in group/program")
  .option("--peers [pattern]", "also run wasmoon and fengari on the groups that match")
  .option("--chart <file>", "draw the first group's means as SVG")
  .action((paths, options) => run(paths, options).catch((error) => program.error(error.message)))
  .parseAsync();
