// Builds the package: every module with its types, and the bundles that start a script quickly.
//
//     node scripts/build.js [--quick] [--out DIR]
//
// `--quick` makes only the bundles, which is enough for `node DIR/moonlift.cjs script.lua`.
// Files are replaced one by one and atomically, so whatever is using the last build keeps working.

import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const { resolve: resolvePackage } = createRequire(import.meta.url);

/** Checking types is the job of `npm run typecheck`: the build emits whatever it can. */
function emitModules(folder) {
  const typescript = dirname(resolvePackage("typescript/package.json"));
  const command = [join(typescript, "bin/tsc"), "--project", root, "--outDir", folder, "--noCheck"];
  spawnSync(process.execPath, [...command, "--sourceMap", "--inlineSources"], { stdio: ["ignore", 2, 2] });
}

/** `require` gets the same ES module as `import`, through a file whose types are CommonJS too. */
function emitRequireEntries(folder) {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const target of Object.values(exports).filter((target) => target.require)) {
    const stem = join(folder, relative("dist", target.require)).replace(/\.cjs$/, "");
    const module = `"./${basename(stem)}.js"`;
    const isPlugin = readFileSync(`${stem}.js`, "utf8").includes('"module.exports"');
    const types = isPlugin ? `import plugin from ${module};\nexport = plugin;` : `export * from ${module};`;
    writeFileSync(`${stem}.cjs`, `module.exports = require(${module});\n`);
    writeFileSync(`${stem}.d.cts`, `// @ts-ignore: Node can require an ES module.\n${types}\n`);
  }
}

/** Debuggers step through whatever a map puts on its ignore list. To someone debugging Lua, that is all of Moonlift. */
function listAsIgnored(folder) {
  for (const name of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js.map"))) {
    const map = JSON.parse(readFileSync(join(folder, name), "utf8"));
    const sources = map.sources.map((source) => basename(source));
    writeFileSync(join(folder, name), JSON.stringify({ ...map, sources, ignoreList: [0] }));
  }
  const map = { version: 3, sources: ["moonlift"], sourcesContent: [""], mappings: "AAAA", ignoreList: [0] };
  const url = `data:application/json;base64,${btoa(JSON.stringify(map))}`;
  appendFileSync(join(folder, "script-thread.cjs"), `//# sourceMappingURL=${url}\n`);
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
async function emitBundles(folder) {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: {
      moonlift: "src/cli/main.ts",
      "thread-loader": "src/cli/run/thread-loader.ts",
      "script-thread": "src/cli/run/script-thread.ts",
    },
    outdir: folder,
    outExtension: { ".js": ".cjs" },
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    // Folding constants makes the small helpers small enough for V8 to inline them without a budget.
    minifySyntax: true,
    mainFields: ["module", "main"],
    define: { MOONLIFT_VERSION: JSON.stringify(version) },
    plugins: [lazyCommands],
    write: false,
  });
  // A single λ in a comment would double the size of the source in memory, and slow its decoding.
  const toEscape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  for (const { path, text } of outputFiles) writeFileSync(path, text.replace(/[\u0080-\uffff]/g, toEscape));
}

/** The first run of a build fills its code cache, so that run should use the common parts of the compiler. */
function fillCodeCache(folder) {
  const script = `
    local list, point = {}, setmetatable({ x = 1 }, {})
    function point:scale(factor, ...) return self.x * factor + select("#", ...) end
    for index = 1, 3 do list[#list + 1] = point:scale(index) .. "" end
    for key, value in pairs(list) do if key < 2 and not value then break else print(("%s"):format(value)) end end
    while list[1] ~= nil do io.write(table.remove(list)) end
    local text, depth = "", 0
    for word in ("a few, words"):gmatch("[^,]+") do text = text .. word:gsub("%s+", string.upper):sub(1, -2) end
    for _, item in ipairs(load("local x = 1 return { 'a', { b = x } }")()) do depth = depth % 3 - #item / 2 end
    repeat depth = math.floor(depth) + 1 until type(depth) ~= "number" or text:find("^%a") or (tostring(depth))
    print(pcall(require, "absent"), pcall(function() error(table.concat({ text:match("(.)(.*)") })) end))`;
  spawnSync(process.execPath, [join(folder, "moonlift.cjs"), "-E", "-e", script], { timeout: 20_000 });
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
  if (!options.quick) {
    emitModules(staging);
    emitRequireEntries(staging);
  }
  await emitBundles(staging);
  listAsIgnored(staging);
} catch (error) {
  // esbuild has already shown its own errors.
  if (!error.errors) throw error;
  process.exitCode = 1;
} finally {
  moveFiles(staging, output);
  rmSync(staging, { recursive: true });
}
fillCodeCache(output);
