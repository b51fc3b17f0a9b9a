// Times jobs under each contender beside lua5.4, and checks that Moonlift prints what it prints.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { lua, succeed, timeCommand } from "./engines.js";
import { formatRatio, printTable } from "./report.js";
import { geometricMean, median } from "./statistics.js";

/** A contender that needs this many times as long as lua5.4 is stopped. */
const patience = 60;

const timeOf = (job, run) => job.reportedTime?.(run.output) ?? run.time;

function runOnce(contender, job, folder, reference) {
  contender.beforeEach?.(folder);
  const timeout = Math.ceil(Math.max(reference.time * patience, 20000));
  const cache = contender.cache && join(folder, contender.cache);
  const run = timeCommand(contender.command(job, folder), { ...job, timeout, cache });
  // Only Moonlift promises the same text: the peers print some numbers differently.
  const isWrong = contender.isMoonlift && !job.reportedTime && run.output !== reference.output;
  return isWrong ? { failure: run.failure ?? "wrong output" } : run;
}

/** The contenders take turns, so that a busy spell on the machine slows all of them. */
function measureJob(job, contenders, runs, folder) {
  const references = [];
  const entries = contenders.map((contender) => ({
    contender,
    times: [],
    failure: contender.beforeAll?.(job, folder).failure,
  }));
  for (let round = 0; round < runs; round++) {
    const reference = succeed(lua.command(job), job);
    references.push(timeOf(job, reference));
    for (const entry of entries.filter(({ failure }) => !failure)) {
      const run = runOnce(entry.contender, job, folder, reference);
      if (run.failure) entry.failure = run.failure;
      else entry.times.push(timeOf(job, run));
    }
  }
  for (const { contender, failure } of entries.filter(
    (entry) => entry.failure && entry.contender.isMoonlift,
  )) {
    console.error(`${job.name} failed under ${contender.name}: ${failure}`);
    process.exitCode = 1;
  }
  const time = median(references);
  return { time, speeds: entries.map(({ times, failure }) => (failure ? Number.NaN : time / median(times))) };
}

function withFolder(measure) {
  const folder = mkdtempSync(join(tmpdir(), "moonlift-bench-"));
  try {
    return measure(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const meansOf = (results) =>
  results[0].speeds.map((_, column) => geometricMean(results.map(({ speeds }) => speeds[column])));

/** Prints a table for the group. Gives each contender's mean over the jobs that all can run, and their number. */
export function measureSpeed(group, jobs, contenders, runs) {
  const results = jobs.map((job) => ({
    ...job,
    ...withFolder((folder) => measureJob(job, contenders, runs, folder)),
  }));
  const counted = results.filter(({ standsApart }) => !standsApart);
  const common = counted.filter(({ speeds }) => speeds.every(Number.isFinite));
  const row = ({ name, time, speeds }) => [name, time.toFixed(0), ...speeds.map(formatRatio)];
  const summary = (name, members) =>
    members.length > 1 ? [[name, "", ...meansOf(members).map(formatRatio)]] : [];
  printTable(
    `${group}: speed relative to lua5.4`,
    ["Program", "lua5.4 (ms)", ...contenders.map(({ name }) => name)],
    [
      ...counted.map(row),
      ...summary("**Geometric mean**", counted),
      ...(common.length < counted.length
        ? summary(`**Of the ${common.length} that all can run**`, common)
        : []),
      ...results.filter(({ standsApart }) => standsApart).map(row),
    ],
  );
  return { count: common.length, means: common.length > 0 ? meansOf(common) : [] };
}
