// A small seeded batch of generated programs in each dialect that WebAssembly has. See long-run.js for more.

import { expect, test } from "vitest";
import { referenceVersions } from "../syntax/verdicts.js";
import { disagreements } from "./comparison.js";
import { inWebAssembly } from "./runners.js";

test.each(referenceVersions)("generated programs do what they do in Lua %s", (version) => {
  const count = version === "5.4" ? 200 : 80;
  expect(disagreements({ version, oracle: inWebAssembly, seed: 1, count }).slice(0, 1).join("")).toBe("");
});
