// Runs the examples in the pages on the boundary and on embedding.

import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const root = new URL("../..", import.meta.url);

test.concurrent.for(["boundary.md", "embedding.md"])("%s", async (page) => {
  const examples = [...readFileSync(new URL(`docs/${page}`, root), "utf8").matchAll(/```js\n(.*?)```/gs)];
  expect(examples.length).toBeGreaterThan(1);
  for (const [, code] of examples) {
    const words = ["--input-type=module", "--eval", code];
    expect(await promisify(execFile)(process.execPath, words, { cwd: root })).toEqual({
      stdout: "",
      stderr: "",
    });
  }
});
