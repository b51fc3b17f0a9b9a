// Packs, installs and uses packages as their users do, without a registry.

import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { folderWith } from "./moonlift.js";

export const checkout = fileURLToPath(new URL("../..", import.meta.url));

export function run(command, words, cwd) {
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: "", NO_COLOR: "1" };
  return new Promise((resolve) => {
    execFile(command, words, { cwd, env, timeout: 50_000, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      resolve({ stdout, stderr, status: error ? error.code : 0 }),
    );
  });
}

export function node(words, cwd) {
  return run(process.execPath, words, cwd);
}

/** Runs a command of one of Moonlift's development dependencies. */
export function tool(name, words, cwd) {
  return node([join(checkout, "node_modules/.bin", name), ...words], cwd);
}

/** Checks files, and the declarations that they import, as strictly as TypeScript can. */
export function typeCheck(files, cwd) {
  const options = ["--strict", "--noEmit", "--module", "nodenext", "--lib", "es2022", "--types", ""];
  return tool("tsc", [...options, ...files], cwd);
}

/** Gives the path of the tarball. */
export async function pack(folder) {
  const destination = folderWith();
  const { status, stderr } = await run(
    "npm",
    ["pack", "--offline", "--ignore-scripts", "--pack-destination", destination],
    folder,
  );
  if (status !== 0) throw new Error(stderr);
  return join(destination, readdirSync(destination)[0]);
}

/** An empty project with these files, in which the tarball is installed. */
export async function projectUsing(tarball, files) {
  const folder = folderWith({ "package.json": "{}", ...files });
  const { status, stderr } = await run("npm", ["install", "--offline", "--no-audit", tarball], folder);
  if (status !== 0) throw new Error(stderr);
  return folder;
}

/** A folder with these files, in which `moonlift` is this checkout. */
export function projectWithMoonlift(files) {
  const folder = folderWith(files);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(checkout, join(folder, "node_modules/moonlift"), "junction");
  return folder;
}

export function contentsOf(folder) {
  return Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );
}
