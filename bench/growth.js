// Whether the time of a use of tables grows in step with its size.

import { lua, timeCommand } from "./engines.js";
import { formatRatio, printTable } from "./report.js";
import { median } from "./statistics.js";
import { growthJobs } from "./suites.js";

/** Each program takes it as its argument. It is large enough that the work outweighs warm-up. */
const size = 100_000;
const timeout = 30_000;

export function measureGrowth(moonlift, runs) {
  const rows = growthJobs().map(({ name, args }) => {
    const cells = [lua, moonlift].flatMap((contender) => {
      const timeAt = (count) => timeCommand(contender.command({ args: [...args, count] }), { timeout }).time;
      const [idle, small, large] = [10, size, 10 * size].map((count) =>
        median(Array.from({ length: runs }, () => timeAt(count) ?? Number.NaN)),
      );
      const shown = (time) => (Number.isFinite(time) ? (time - idle).toFixed(0) : "–");
      return [shown(small), shown(large), formatRatio((large - idle) / (small - idle))];
    });
    return [name, ...cells];
  });
  const columns = (name) => [`${name} (ms)`, "at ten times", "Growth"];
  printTable("Growth, beyond start-up", ["Program", ...columns(lua.name), ...columns("Moonlift")], rows);
}
