// Processor time, for `os.clock`.

/** Asking the system takes microseconds. For this many milliseconds after it, the wall clock stands in. */
const sampleLife = 1;

/** The process's time includes the engine's compiler and collector threads, so it is capped by the wall clock. */
function sample(): number {
  const { user, system } = process.cpuUsage();
  return Math.min(user + system, process.uptime() * 1e6);
}

/** Gives seconds, in whole microseconds, and never runs backwards. */
export function processorClock(): () => number {
  let sampledAt = -Infinity;
  let sampled = 0;
  let latest = 0;
  return () => {
    const now = performance.now();
    if (now - sampledAt > sampleLife) [sampledAt, sampled] = [now, sample()];
    latest = Math.max(latest, Math.round(sampled + 1000 * (now - sampledAt)));
    return latest / 1e6;
  };
}
