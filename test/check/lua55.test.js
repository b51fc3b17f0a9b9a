// What `check` makes of the declarations and the library of Lua 5.5.

import { expect, test } from "vitest";
import { check } from "../../src/check/check.ts";

test.for([
  ["5.5", "global print, host print(host.version)", []],
  ["5.5", "global * print(host)", ["undefined variable 'host'"]],
  ["5.5", "global * global limit <const> = 1 global function f() return limit end f()", []],
  ["5.5", "global function f(a) return a end f(1, 2)", [/^too many arguments|'f' takes/]],
  ["5.5", "global print pritn(1)", [/^variable 'pritn' not declared; declare it with `global pritn`/]],
  ["5.5", "for i = 1, 2 do i = 3 end", [/const variable 'i'; .*`local i = i`/]],
  ["5.5", "local function f(...rest) return rest.n end f(1, 2, 3)", []],
  ["5.5", "global unpack return unpack {}", [/'unpack'; it is standard with --lua 5.1/]],
  ["5.5", "return table.create(1), coroutine.close(), math.pow", [/^unknown field 'math.pow'/]],
  ["5.4", "return table.create(1)", ["unknown field 'table.create'; it is standard with --lua 5.5"]],
  ["5.4", "global print", [/use --lua 5.5$/]],
  ["jit", "return require('string.buffer').new():put(1ULL)", []],
])("under %s, of `%s`", ([lua, source, expected]) => {
  const said = check(source, { lua }).map(({ message, hint }) => (hint ? `${message}; ${hint}` : message));
  expect(said).toEqual(
    expected.map((text) => (typeof text === "string" ? text : expect.stringMatching(text))),
  );
});
