// Drives each real bundler with the built plugin, and runs what comes out.

import { spawn } from "node:child_process";
import { cpSync, mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { finish, folderWith } from "../support/moonlift.js";

/** Unlike an `import` in a test, this loads a package as Node does for a user. */
export const load = createRequire(import.meta.url);
export const register = pathToFileURL(load.resolve("moonlift/register")).href;

export function projectWith(files) {
  return realpathSync(folderWith({ "package.json": '{ "type": "module" }', ...files }));
}

/** Bundlers treat what lies in `node_modules` otherwise than what is linked there, so this copies the package. */
export function installedProject(files) {
  const root = projectWith(files);
  const checkout = dirname(load.resolve("moonlift/package.json"));
  for (const name of ["package.json", "dist"])
    cpSync(join(checkout, name), join(root, "node_modules/moonlift", name), { recursive: true });
  for (const name of Object.keys(load("moonlift/package.json").dependencies)) {
    const link = join(root, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    const installed = realpathSync(join(checkout, "node_modules", name));
    symlinkSync(installed, link, "junction");
  }
  return root;
}

/** The Vite plugin of such a project. */
export const installedPlugin = (root) => createRequire(join(root, "package.json"))("moonlift/vite")();

/** A dependency that imports Lua, one that only imports that one, and one that reads its Lua as data. */
export const dependencies = {
  "package.json": JSON.stringify({ type: "module", dependencies: { outer: "1", reader: "1" } }),
  "node_modules/outer/package.json": '{ "type": "module", "dependencies": { "inner": "1" } }',
  "node_modules/outer/index.js": 'export { greet } from "inner";',
  "node_modules/inner/package.json": '{ "type": "module" }',
  "node_modules/inner/index.js": 'export { greet } from "./greet.lua";',
  "node_modules/inner/greet.lua": 'return { greet = function() return require "word" .. " " .. shared end }',
  "node_modules/inner/word.lua": 'return "hello"',
  "node_modules/reader/package.json": "{}",
  "node_modules/reader/index.js": 'exports.script = "./script.lua";',
  "node_modules/reader/script.lua": "return redis.call('ping')",
};

export function fixtureProject() {
  const root = projectWith({});
  cpSync(new URL("project", import.meta.url), root, { recursive: true });
  return root;
}

export function node(words, cwd, env) {
  const environment = { PATH: process.env.PATH, ...env };
  return finish(spawn(process.execPath, words, { cwd, env: environment, timeout: 50_000 }));
}

// Each builder makes `out/app.js` from `src/app.js`. It gives the path of that file, or throws the bundler's error.

const outputOf = (root) => ({ dir: join(root, "out"), sourcemap: true });

async function rollup(root, options = {}) {
  // Rollup has no root but the working folder.
  const path = options.path?.map((folder) => join(root, folder));
  const plugins = [load("moonlift/rollup")({ ...options, path })];
  const bundle = await load("rollup").rollup({ input: join(root, "src/app.js"), plugins });
  await bundle.write(outputOf(root));
  return "out/app.js";
}

async function rolldown(root, options, platform = "browser") {
  const plugins = [load("moonlift/rolldown")(options)];
  const bundle = await load("rolldown").rolldown({ cwd: root, input: "src/app.js", platform, plugins });
  await bundle.write({ ...outputOf(root), minify: true });
  return "out/app.js";
}

async function vite(root, options, platform) {
  const entry = platform === "node" ? { ssr: "src/app.js" } : { modulePreload: false };
  const rolldownOptions = { input: join(root, "src/app.js"), output: { entryFileNames: "app.js" } };
  await load("vite").build({
    root,
    logLevel: "silent",
    plugins: [load("moonlift/vite")(options)],
    build: { ...entry, outDir: "out", assetsDir: "", sourcemap: true, rolldownOptions },
  });
  return "out/app.js";
}

export function esbuildOptions(root, options, platform = "browser") {
  return {
    absWorkingDir: root,
    entryPoints: ["src/app.js"],
    outdir: "out",
    bundle: true,
    splitting: true,
    format: "esm",
    platform,
    minify: true,
    sourcemap: true,
    logLevel: "silent",
    plugins: [load("moonlift/esbuild")(options)],
  };
}

async function esbuild(root, options, platform) {
  await load("esbuild").build(esbuildOptions(root, options, platform));
  return "out/app.js";
}

export function webpackCompiler(name, root, options, platform, overrides) {
  const create = name === "webpack" ? load("webpack") : load("@rspack/core").rspack;
  return create({
    context: root,
    mode: "production",
    target: platform === "node" ? "node" : "web",
    entry: "./src/app.js",
    devtool: "source-map",
    output: { path: join(root, "out"), filename: "app.cjs", asyncChunks: false },
    plugins: [load(`moonlift/${name}`)(options)],
    ...overrides,
  });
}

const webpackLike = (name) => async (root, options, platform, overrides) => {
  const compiler = webpackCompiler(name, root, options, platform, { ...overrides });
  const stats = await new Promise((resolve, reject) =>
    compiler.run((error, result) => compiler.close(() => (error ? reject(error) : resolve(result)))),
  );
  if (stats.hasErrors()) throw stats.toJson({ all: false, errors: true }).errors[0];
  return "out/app.cjs";
};

export const bundlers = {
  rollup,
  rolldown,
  vite,
  esbuild,
  webpack: webpackLike("webpack"),
  rspack: webpackLike("rspack"),
};
