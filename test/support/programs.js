// Finds the programs other than Node that the slow tests and the browser tests run.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const runtimes = fileURLToPath(new URL("../runtimes/node_modules/.bin", import.meta.url));
const otherNames = { chromium: ["chromium-browser", "google-chrome"], firefox: ["firefox-esr"] };

/** The path that a variable such as `BUN` gives, or else the program in test/runtimes or on the `PATH`. */
export function findProgram(name) {
  const names = [name, ...(otherNames[name] ?? [])];
  const folders = [runtimes, ...process.env.PATH.split(delimiter)];
  const variable = name.toUpperCase().replace(/\W/g, "_");
  const paths = folders.flatMap((folder) => names.map((name) => join(folder, name)));
  const path = process.env[variable] || paths.find(existsSync);
  if (path !== undefined) return path;
  throw new Error(`${name} was not found: install it as .ci/run does, or set ${variable} to its path`);
}
