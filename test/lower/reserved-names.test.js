// Compiled code reads `t?.name` off any value, so only a table may have a property whose name is not reserved.

import { readdirSync, readFileSync } from "node:fs";
import { parse } from "acorn";
import { expect, test } from "vitest";
import { reservedNames } from "../../src/lower/expressions/fields.ts";

const isSpellable = (name) => !name.startsWith("λ") && !reservedNames.has(name);

test("the engine's strings, numbers and functions have no other names", () => {
  const names = [];
  for (const value of ["text", 1, 1n, true, function named() {}])
    for (let holder = Object(value); holder; holder = Object.getPrototypeOf(holder))
      names.push(...Object.getOwnPropertyNames(holder).filter((name) => !/^\d+$/.test(name)));
  expect(names).toContain("length");
  expect(names.filter(isSpellable)).toEqual([]);
});

test("nor have the runtime's classes of Lua values", () => {
  const folder = new URL("../../dist/runtime/", import.meta.url);
  const classes = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".js"))
    .map((name) => readFileSync(new URL(name, folder), "utf8"))
    .filter((code) => /\bclass /.test(code))
    .flatMap((code) => parse(code, { ecmaVersion: "latest", sourceType: "module" }).body)
    .map((node) => node.declaration ?? node)
    .filter(({ type }) => type === "ClassDeclaration");
  const roots = new Set(["Float", "Userdata", "Coroutine"]);
  const isValue = (node) =>
    node !== undefined &&
    (roots.has(node.id.name) || isValue(classes.find(({ id }) => id.name === node.superClass?.name)));
  const members = classes
    .filter(isValue)
    .flatMap(({ id, body }) => body.body.map((member) => ({ owner: id.name, ...member })))
    .filter(({ key, computed, static: isStatic }) => key?.type === "Identifier" && !computed && !isStatic);
  expect(members.map(({ key }) => key.name)).toContain("metatable");
  expect(
    members.filter(({ key }) => isSpellable(key.name)).map(({ owner, key }) => `${owner}.${key.name}`),
  ).toEqual([]);
});
