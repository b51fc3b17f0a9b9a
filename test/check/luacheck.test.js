import { expect, test } from "vitest";
import { check } from "../../src/check/check.ts";
import { samples } from "./luacheck-samples.js";

test.each(samples)("%j has findings on lines %j", (source, lines) => {
  expect(check(source).map(({ line }) => line)).toEqual(lines);
});

test("a malformed pattern silences nothing, and only a bare ignore silences what luacheck has no code for", () => {
  const source =
    "f() -- luacheck: ignore f[ *\nos.clock(1) -- luacheck: ignore 1\nos.clock(1) -- luacheck: ignore";
  expect(check(source).map(({ line }) => line)).toEqual([1, 2]);
});
