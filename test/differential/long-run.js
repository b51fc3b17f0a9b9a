// The long differential run: npm run test:differential -- [--count N] [--seed N] [--lua V]... [--wasm]
//
// Programs come in batches, each with the next seed and the next dialect. The installed interpreters are the
// reference where there are any, since they are 64-bit builds and LuaJIT has no other. A variable such as
// `LUA5_5` gives the path of one.

import { parseArgs } from "node:util";
import { disagreements } from "./comparison.js";
import { inInstalledLua, inWebAssembly, isInstalled } from "./runners.js";

const batchSize = 250;

const { values: options } = parseArgs({
  options: {
    count: { type: "string", default: "10000" },
    seed: { type: "string", default: String(Date.now() % 1e9) },
    lua: { type: "string", multiple: true, default: ["5.5", "5.4", "5.3", "5.2", "5.1", "jit"] },
    wasm: { type: "boolean", default: false },
  },
});
const [count, firstSeed] = [Number(options.count), Number(options.seed)];
const dialects = options.lua
  .map((version) => ({
    version,
    oracle: !options.wasm && isInstalled(version) ? inInstalledLua : inWebAssembly,
  }))
  .filter(({ version, oracle }) => version !== "jit" || oracle === inInstalledLua);
if (!Number.isInteger(count) || !Number.isInteger(firstSeed) || dialects.length === 0) {
  console.error("--count and --seed take whole numbers, and --lua jit needs an installed luajit");
  process.exit(2);
}

let failures = 0;
let seed = firstSeed;
for (let done = 0; done < count; done += batchSize, seed++) {
  const batch = {
    ...dialects[(seed - firstSeed) % dialects.length],
    seed,
    count: Math.min(batchSize, count - done),
  };
  const reports = disagreements({ ...batch, shrunk: 3 });
  for (const report of reports.slice(0, 3)) console.log(`${report}\n`);
  failures += reports.length;
}
const versions = dialects.map(({ version }) => version).join(", ");
console.log(`${count - failures} of ${count} programs agree in ${versions}`);
console.log(`seeds ${firstSeed} to ${seed - 1}, ${Math.round(process.uptime())} s`);
process.exitCode = failures > 0 ? 1 : 0;
