// The emitted code is valid, readable and linear in the size of its source.

import { readdirSync, readFileSync } from "node:fs";
import { parse } from "acorn";
import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.ts";

const fixtures = new URL("../../fixtures/", import.meta.url);
const programs = readdirSync(fixtures, { recursive: true })
  .filter((name) => name.endsWith(".out"))
  .map((name) => name.replace(/out$/, "lua"));

test.for(programs)("%s becomes a module that acorn parses", (name) => {
  const source = readFileSync(new URL(name, fixtures));
  const lua = /-- lua: (\S+)/.exec(source.toString("latin1"))?.[1];
  const { code } = compile(source, { filename: name, lua });
  expect(parse(code, { ecmaVersion: 2022, sourceType: "module" }).body.length).toBeGreaterThan(0);
});

test("the same source gives the same bytes", () => {
  const source = readFileSync(new URL(programs[0], fixtures));
  const first = compile(source);
  compile("return function(a) return a.b end");
  expect(compile(source)).toEqual(first);
});

describe("readability", () => {
  const { code } = compile(`
    local function total(prices)
      local sum, class = 0.0, "x"
      for index = 1, 10 do
        while sum < 5.5 do sum = sum + 0.5 end
        if index == 3 then break end
      end
      local sum = sum
      return sum, class
    end
    return total`);

  test.for([
    "function total($, prices)",
    "for (let index = 1; index <= 10; index += 1)",
    "while (sum < 5.5)",
    "sum = sum + 0.5;",
    "if (index === 3)",
    "const sum$1 = sum;",
    'class$ = "x"',
  ])("has %s", (text) => expect(code).toContain(text));
});

test("a function that cannot yield has no twin", () => {
  expect(compile("return function(a) return not a end").code).not.toContain("λtwin");
  expect(compile("return function(a) a() end").code).toContain("λtwin");
});

test.each([
  ["a() return a.x + 1", false],
  ["a(function() return a end)", true],
  ["local closed <close> = a", true],
  ["while true do coroutine.yield() end", true],
])("whether the twin of %s is a generator: %s", (body, isGenerator) => {
  expect(compile(`return function(a) ${body} end`).code.includes("function*")).toBe(isGenerator);
});

test("output is linear in how deep functions that may yield are nested", () => {
  const size = (depth) => {
    const source = `${"local function step(x) coroutine.yield(x) ".repeat(depth)}${" return step(x) end".repeat(depth)}`;
    return compile(source).code.replace(/^ +/gm, "").length;
  };
  const [ten, twenty, thirty] = [10, 20, 30].map(size);
  expect(thirty - twenty).toBeLessThan((twenty - ten) * 1.1);
  expect(thirty).toBeLessThan(ten * 3);
});
