// The ways in which a Lua program can run. Each makes what it needs in an empty folder, and gives the words that
// follow the engine's name on a command line. `moonlift` must be importable from that folder.

import { spawn } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import { compile } from "../../dist/src/index.js";
import { buildPackage } from "../../dist/src/package/build.js";
import { Inputs } from "../../dist/src/package/inputs.js";
import moonliftPlugin from "../../dist/src/plugin/entries/esbuild.js";
import { environment, executable, finish } from "../support/moonlift.js";

function script(folder, code) {
  writeFileSync(join(folder, "main.mjs"), code);
  return [join(folder, "main.mjs")];
}

const running =
  (...flags) =>
  ({ lua, file }) => [executable, "run", ...flags, "--lua", lua, file];

/** `start` is JavaScript that runs the `source` of the file `filename` in the state `lua`. */
const embedding = (start) => (fixture, folder) =>
  script(
    folder,
    `import { readFileSync } from "node:fs";
    import { createLua, safeLibraries } from "moonlift";
    import { nodeHost } from "moonlift/node";
    const filename = ${JSON.stringify(fixture.file)}, source = readFileSync(filename);
    const lua = createLua({ lua: "${fixture.lua}", libraries: [...safeLibraries, "io", "debug"], host: nodeHost() });
    ${start};`,
  );

const compiling =
  (options) =>
  ({ lua, file, path }, folder) =>
    script(folder, compile(readFileSync(path), { ...options, lua, filename: file }).code);

/** A production bundle of a fixture, as the text of one ES module for `"node"` or for a `"browser"`. */
export async function bundleOf({ lua, file, folder }, platform) {
  const { outputFiles } = await esbuild.build({
    entryPoints: [file],
    absWorkingDir: folder,
    plugins: [moonliftPlugin({ lua })],
    platform,
    format: "esm",
    bundle: true,
    minify: true,
    write: false,
    logLevel: "silent",
  });
  return outputFiles[0].text;
}

const building =
  (options) =>
  async ({ lua, path }, folder) => {
    const { files } = await buildPackage(path, { ...options, lua, bin: true }, new Inputs());
    for (const { name, content } of files) writeFileSync(join(folder, name), content);
    return [join(folder, "bin.js")];
  };

export const modes = {
  run: running(),
  reflect: running("--reflect"),
  load: embedding('(lua.globals.loadstring ?? lua.globals.load)(source, "@" + filename)()'),
  createLua: embedding("lua.run(source, { filename })"),
  compile: compiling({}),
  debug: compiling({ debug: true }),
  plugin: async (fixture, folder) => script(folder, await bundleOf(fixture, "node")),
  build: building({}),
  minify: building({ minify: true }),
};

let runs = 0;

/** `project` is from `projectWithMoonlift`, and `engine` is the path of Node or of a program that takes its place. */
export async function runInMode(fixture, mode, project, engine = process.execPath) {
  const folder = join(project, String(++runs));
  mkdirSync(folder);
  const words = await modes[mode](fixture, folder);
  const options = {
    cwd: fixture.folder,
    env: environment,
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 100_000,
  };
  return finish(spawn(engine, words, options), "latin1");
}
