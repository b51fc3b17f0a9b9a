// Reused and detached closures in compiled modules, and beside the cells of reflection.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { compile } from "../../../src/compile.ts";
import { checkout, node, projectWithMoonlift } from "../../support/packages.js";

const fixture = (name) => readFileSync(join(checkout, "fixtures", name), "utf8");

test.concurrent.for([
  ["language/shared/closure-reuse", "language/closure-reuse", "5.3", {}],
  ["language/shared/closure-reuse", "language/closure-reuse", "5.2", { debug: true }],
  ["memory/support/cycles", "memory/cycles", "5.1", {}],
  ["memory/support/cycles", "memory/cycles", "5.3", { reflect: true }],
])("%s prints what Lua does for %s-%s with %j", async ([source, output, lua, options], { expect }) => {
  const { code } = compile(fixture(`${source}.lua`), { lua, ...options });
  const { stdout, stderr } = await node(["a.js"], projectWithMoonlift({ "a.js": code }));
  expect(stdout, stderr).toBe(fixture(`${output}-${lua}.out`));
});
