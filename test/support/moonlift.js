// Runs the built `moonlift` command, and makes folders for it to work in.

import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const executable = fileURLToPath(new URL("../../bin/moonlift.js", import.meta.url));

/** Lua's own variables must not leak in, and loading extra certificates doubles Node's start-up time. */
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(LUA_|NODE_EXTRA_CA_CERTS$)/.test(name)),
);

export const environment = { ...inherited, TZ: "UTC" };

export function start(words, { cwd, env, timeout = 50_000 } = {}) {
  const options = { cwd, env: { ...environment, ...env }, timeout };
  return spawn(process.execPath, [executable, ...words], options);
}

export async function finish(child, encoding = "utf8") {
  const read = async (stream) => Buffer.concat(await stream.toArray()).toString(encoding);
  const exit = new Promise((resolve) => child.on("exit", resolve));
  const [stdout, stderr, status] = await Promise.all([read(child.stdout), read(child.stderr), exit]);
  return { stdout, stderr, status };
}

export function moonlift(words, { input = "", encoding, ...options } = {}) {
  const child = start(words, options);
  // The command may end without reading its input.
  child.stdin.on("error", () => {}).end(input);
  return finish(child, encoding);
}

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A temporary folder with these files in it. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "moonlift-"));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
