// Builds the package before any test runs.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export function setup() {
  const script = fileURLToPath(new URL("../../scripts/build.js", import.meta.url));
  execFileSync(process.execPath, [script], { stdio: "inherit" });
}
