// Declarations say what the annotations do, and are valid TypeScript whatever the annotations are.

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyseModule } from "../../src/compile.ts";
import { declarationsOf } from "../../src/package/declarations/index.ts";
import { folderWith } from "../support/moonlift.js";
import { typeCheck } from "../support/packages.js";

const annotated = readFileSync(new URL("annotated.lua", import.meta.url), "utf8");
const declare = (source, format) => declarationsOf(analyseModule(source), { format });

test("TypeScript takes the right uses, and refuses the wrong ones", async () => {
  const use = `
    import library, { type Circle, type Json, delete as remove, map, measure, paint } from "./library.mjs";
    declare const circle: Circle;
    const size: number = measure(circle, undefined, "a", "b") + circle.area() + circle.centre[1] + library.version;
    const [, problem]: [number, string | undefined] = measure.all(circle);
    const ids: { id: number }[] = map(["a"], (item, index) => ({ id: item.length + index })).value;
    const painted: [void, boolean] = [paint(undefined, "r"), paint("wall")];
    const json: Json = { a: [1, { b: "c" }] };
    remove(library.counter(1), library.counter.count + library.settings.depth);
    ${[
      `measure(circle, "up")`,
      "circle.secret",
      `map(["a"], (item) => item)`,
      `paint(1, "blue")`,
      "remove(1, 2, 3)",
      "library.absent",
    ]
      .map((wrong) => `\n// @ts-expect-error\n${wrong};`)
      .join("")}`;
  const folder = folderWith({ "library.d.mts": declare(annotated), "use.mts": use });
  expect((await typeCheck(["use.mts"], folder)).stdout).toBe("");
});

test("comments and parameter names are kept", () => {
  const text = declare(annotated);
  expect(text).toContain(
    [
      "/**",
      "Measures a shape.",
      "Any shape will do.",
      "@param shape the shape",
      "@param args labels",
      "@returns in metres",
    ].join("\n * "),
  );
  expect(text).toMatch(
    /\/\*\* Has no annotations\. \*\/\n {2}delete: .*\(class\$\?: any, other\?: any\) => any/,
  );
  expect(text).toContain("/** what to call it */\n  name: string;");
});

test("annotations changed at random still give valid declarations", async () => {
  const pieces = [
    ...new Set(
      annotated
        .match(/---.*/g)
        .join(" ")
        .match(/@?[\w.]+|\[\]|\S/g),
    ),
    "",
    "*/",
    "`",
    "new",
    "-1",
  ];
  const edit = fc.tuple(fc.nat(), fc.constantFrom(...pieces));
  const files = {};
  for (const [index, edits] of fc
    .sample(fc.array(edit, { minLength: 4, maxLength: 40, size: "max" }), { seed: 4, numRuns: 300 })
    .entries()) {
    const tokens = annotated.split(/(?<=^---.*)(@?[\w.]+|\[\]|\S)/m);
    for (const [place, piece] of edits) tokens[(place % (tokens.length >> 1)) * 2 + 1] = piece;
    files[`${index}.d.${index % 2 ? "c" : "m"}ts`] = declare(tokens.join(""), index % 2 ? "cjs" : "esm");
  }
  expect((await typeCheck(Object.keys(files), folderWith(files))).stdout).toBe("");
});

test.for(["(", "fun(a: ", "{ a: ", "A<", "[", "string[]?"])(
  "100,000 times %s is no deeper than the stack",
  (piece) => {
    const text = declare(`---@param x ${piece.repeat(100_000)}\nreturn function(x) end`);
    expect(text).toMatch(/library: LuaFunction<\(\(x\??: /);
  },
);

test("a named vararg keeps its name, and takes an annotation under it", () => {
  const source = `
    local M = {}
    ---@param terms number
    function M.sum(...terms) end
    ---@param parts boolean[]
    function M.all(first, ...parts) end
    ---@param ... boolean
    function M.any(...flags) end
    return M`;
  const text = declarationsOf(analyseModule(source, { lua: "5.5" }), {});
  for (const rest of [/\.\.\.terms: \(?number\b/, /\.\.\.parts: boolean\[\]\)/, /\.\.\.flags: boolean\[\]\)/])
    expect(text).toMatch(rest);
});
