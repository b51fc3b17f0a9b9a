// Peak memory and start-up time.

import { benchPath, lua, succeed } from "./engines.js";
import { formatRatio, printTable } from "./report.js";
import { median } from "./statistics.js";
import { memoryJobs } from "./suites.js";

function peakMegabytes(command, runs) {
  return median(
    Array.from({ length: runs }, () => Number(/(\d+)\s*$/.exec(succeed(command).output)[1]) / 1024),
  );
}

export function measureMemory(contender, runs) {
  const emptyNode = peakMegabytes([process.execPath, "-p", "String(process.resourceUsage().maxRSS)"], runs);
  const rows = memoryJobs().map(({ name, args }) => {
    const [reference, moonlift] = [lua, contender].map(({ command }) =>
      peakMegabytes(command({ args: [benchPath("peak-memory.lua"), ...args] }), runs),
    );
    return [
      name,
      reference.toFixed(0),
      (moonlift - emptyNode).toFixed(0),
      formatRatio((moonlift - emptyNode) / reference),
    ];
  });
  printTable(
    "Peak memory, beyond an empty Node process",
    ["Program", "lua5.4 (MB)", "Moonlift (MB)", "Ratio"],
    rows,
  );
}

export function measureStartUp(contender, runs) {
  const commands = [
    [process.execPath, "-e", "0"],
    contender.command({ args: [benchPath("programs/one-line.lua")] }),
  ];
  const rounds = Array.from({ length: runs * 7 }, () => commands.map((command) => succeed(command).time));
  const [node, moonlift] = commands.map((_, index) => median(rounds.map((times) => times[index])));
  printTable(
    "Start-up",
    ["Program", "node -e 0 (ms)", "Moonlift (ms)", "Ratio"],
    [["one line", node.toFixed(0), moonlift.toFixed(0), formatRatio(moonlift / node)]],
  );
}
