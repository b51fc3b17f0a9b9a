// Builds a package within the test's own process, which is much quicker than the command.

import { join } from "node:path";
import { buildPackage } from "../../src/package/build.ts";
import { Inputs } from "../../src/package/inputs.ts";
import { writePackage } from "../../src/package/output.ts";
import { contentsOf, node } from "./packages.js";

/** Writes the package to `out` in the folder. */
export async function build(folder, entry, options = {}) {
  const built = await buildPackage(join(folder, entry), options, new Inputs());
  writePackage(join(folder, "out"), built.files);
  return { ...built, warnings: built.warnings.map(String), files: contentsOf(join(folder, "out")) };
}

/** What a program prints that has the built package as `library`. */
export async function output(folder, code = "") {
  const program = `import library from "./out/index.js"; ${code}`;
  const { stdout, stderr } = await node(["--input-type=module", "-e", program], folder);
  return stdout + stderr;
}
