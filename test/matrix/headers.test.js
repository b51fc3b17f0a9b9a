// A fixture may differ between modes only in a way that the manual describes.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fixtures } from "./fixtures.js";

const manual = readFileSync(new URL("../../docs/compatibility.md", import.meta.url), "utf8");
const anchors = [...manual.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
  title.toLowerCase().replaceAll(" ", "-"),
);

test("each declared difference has a heading in docs/compatibility.md", () => {
  const declared = new Set(fixtures.flatMap(({ differences }) => [...differences.values()]));
  expect(declared.size).toBeGreaterThan(0);
  expect(anchors).toEqual(expect.arrayContaining([...declared]));
});
