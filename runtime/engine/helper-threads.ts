// Node gives V8 four helper threads on any machine. With few cores, their optimizing takes a fifth of the time
// that a large script needs to warm up, unless they yield to it.

import { ifPossible } from "./if-possible.ts";

/** The four then weigh less than the script's thread, so the scheduler leaves it a core of its own. */
const niceness = 8;
const millisecondsBetweenLooks = 50;
const looks = 40;

/** To be called before the script's thread starts. Only Linux gives each thread a priority of its own. */
export function listHelperThreads(): number[] {
  const { readdirSync } = process.getBuiltinModule("node:fs");
  const names = process.platform === "linux" ? ifPossible(() => readdirSync("/proc/self/task")) : [];
  return (names ?? []).map(Number).filter((thread) => thread !== process.pid);
}

function lowerPriority(thread: number): void {
  const { getPriority, setPriority } = process.getBuiltinModule("node:os");
  ifPossible(() => setPriority(thread, Math.min(getPriority(thread) + niceness, 19)));
}

/** Acts only once this process fills every core by itself: beside other work, the helpers would starve. */
export function yieldWhenCrowded(helpers: readonly number[], looksLeft = looks): void {
  if (helpers.length === 0 || looksLeft === 0) return;
  const start = process.uptime();
  const usage = process.cpuUsage();
  setTimeout(() => {
    const { user, system } = process.cpuUsage(usage);
    const { availableParallelism } = process.getBuiltinModule("node:os");
    const busyCores = (user + system) / 1e6 / (process.uptime() - start);
    if (busyCores > Math.max(availableParallelism(), 2) - 0.4) helpers.forEach(lowerPriority);
    else yieldWhenCrowded(helpers, looksLeft - 1);
  }, millisecondsBetweenLooks).unref();
}
