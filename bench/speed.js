// Times jobs in each engine beside lua5.4, and checks that they print what it prints.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { engines, timeCommand, uncached } from "./engines.js";
import { formatRatio, printTable } from "./report.js";
import { geometricMean, median } from "./statistics.js";

/** A peer that needs this many times as long as lua5.4 is stopped. */
const patience = 60;

const isMoonlift = (engine) => engine === "Moonlift" || engine === uncached;

function runOnce(engine, job, reference) {
  const timeout = reference && Math.ceil(Math.max(reference.time * patience, 20000));
  const run = timeCommand([...engines[engine], ...job.args], {
    ...job,
    timeout,
    ...(engine === uncached && { cache: "off" }),
  });
  if (run.failure) return run;
  if (job.reportedTime) return { ...run, time: job.reportedTime(run.output) };
  // Only Moonlift promises the same text: the peers print some numbers differently.
  return isMoonlift(engine) && run.output !== reference.output ? { failure: "wrong output" } : run;
}

/** The engines take turns, so that a busy spell on the machine slows all of them. */
function measureJob(job, contenders, runs) {
  const times = Object.fromEntries(["lua5.4", ...contenders].map((engine) => [engine, []]));
  for (let round = 0; round < runs; round++) {
    const reference = runOnce("lua5.4", job);
    if (reference.failure) throw new Error(`${job.name} under lua5.4: ${reference.failure}`);
    times["lua5.4"].push(reference.time);
    for (const engine of round === 0 ? contenders : contenders.filter(isMoonlift)) {
      const { time, failure } = runOnce(engine, job, reference);
      if (failure && isMoonlift(engine)) throw new Error(`${job.name} under Moonlift: ${failure}`);
      if (!failure) times[engine].push(time);
    }
  }
  const time = median(times["lua5.4"]);
  return { time, speeds: contenders.map((engine) => time / median(times[engine])) };
}

/** Each job starts with an empty cache, which its first run fills. */
function withCache(measure) {
  const cache = mkdtempSync(join(tmpdir(), "moonlift-bench-"));
  try {
    return measure(cache);
  } finally {
    rmSync(cache, { recursive: true });
  }
}

/** Prints a table for the group, and gives each engine's mean speed. */
export function measureSpeed(group, jobs, contenders, runs) {
  const results = jobs.map((job) => ({
    name: job.name,
    ...withCache((cache) => measureJob({ ...job, cache }, contenders, runs)),
  }));
  const means = contenders.map((_, index) =>
    geometricMean(results.map(({ speeds }) => speeds[index]).filter(Number.isFinite)),
  );
  printTable(
    `${group}: speed relative to lua5.4`,
    ["Program", "lua5.4 (ms)", ...contenders],
    [
      ...results.map(({ name, time, speeds }) => [name, time.toFixed(0), ...speeds.map(formatRatio)]),
      ["**Geometric mean**", "", ...means.map(formatRatio)],
    ],
  );
  return Object.fromEntries(contenders.map((engine, index) => [engine, means[index]]));
}
