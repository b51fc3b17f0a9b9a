// Builds the package: every module with its types, and the two bundles that start a script quickly.
//
//     node scripts/build.js [--quick] [--out DIR]
//
// `--quick` makes only the bundles, which is enough for `node DIR/moonlift.cjs script.lua`.
// Files are replaced one by one and atomically, so whatever is using the last build keeps working.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Checking types is the job of `npm run typecheck`: the build emits whatever it can. */
function emitModules(folder) {
  const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
  const command = [join(typescript, "bin/tsc"), "--project", root, "--outDir", folder, "--noCheck"];
  spawnSync(process.execPath, command, { stdio: ["ignore", 2, 2] });
}

/** The other commands stay out of the bundle, and load from the emitted modules when they are asked for. */
const lazyCommands = {
  name: "lazy-commands",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/program\.ts$/ }, () => ({
      path: "./src/cli/program.js",
      external: true,
    }));
  },
};

/** CommonJS puts the runtime's names in a function's scope, where V8 treats them as constants. */
function emitBundles(folder) {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return build({
    absWorkingDir: root,
    entryPoints: { moonlift: "src/cli/main.ts", "script-thread": "src/cli/script-thread.ts" },
    outdir: folder,
    outExtension: { ".js": ".cjs" },
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    mainFields: ["module", "main"],
    define: { MOONLIFT_VERSION: JSON.stringify(version) },
    plugins: [lazyCommands],
  });
}

function moveFiles(from, to) {
  for (const entry of readdirSync(from, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const folder = join(to, relative(from, entry.parentPath));
    mkdirSync(folder, { recursive: true });
    renameSync(join(entry.parentPath, entry.name), join(folder, entry.name));
  }
}

const { values: options } = parseArgs({ options: { quick: { type: "boolean" }, out: { type: "string" } } });
const output = resolve(options.out ?? join(root, "dist"));
mkdirSync(output, { recursive: true });
const staging = mkdtempSync(join(output, ".staging-"));
try {
  if (!options.quick) emitModules(staging);
  await emitBundles(staging);
} catch (error) {
  // esbuild has already shown its own errors.
  if (!error.errors) throw error;
  process.exitCode = 1;
} finally {
  moveFiles(staging, output);
  rmSync(staging, { recursive: true });
}
