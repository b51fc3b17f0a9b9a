// Coverage tools count every branch of the JavaScript, so debug mode may add none to Lua's own.

import { parse } from "acorn";
import { expect, test } from "vitest";
import { compile } from "../../src/compile.ts";

const program = `local t, n = { 1, 2.5, x = "a", [3] = { ... } }, select("#", ...)
  local function bump(step, ...) n = n + step return n == t, n ~= 1, n < step, #t, -n, not n, ... end
  function t:run(a, b)
    for i = 1, n do t[i] = i * 2 // 3 % a ^ b / 2 .. "" end
    for i = a, b, n do t.x, t[i + 1], global = t.y.z, t[i], type(i) == "number" end
    for k, v in pairs(t) do while v do v = bump(k, bump(n - 1)) end end
    for _, v in ipairs(t) do print(v, self:run(v), (bump(1))) break end
    return self:run(a, function() return a, b end)
  end`;

function branchesIn(node) {
  if (typeof node !== "object" || node === null) return [];
  const own = /^(Conditional|Logical|Chain)Expression|IfStatement|AssignmentPattern$/.test(node.type)
    ? [node.type]
    : [];
  return [...own, ...Object.values(node).flatMap(branchesIn)];
}

const branchesOf = (source, lua) =>
  branchesIn(
    parse(compile(source, { debug: true, lua }).code, { ecmaVersion: "latest", sourceType: "module" }),
  );

test.each(["5.1", "5.4"])("Lua %s without a branch has none in JavaScript", (lua) => {
  expect(
    branchesOf(lua === "5.1" ? program.replace("//", "-") : `${program} n = n & 3 | ~n << 2`, lua),
  ).toEqual([]);
});

test("each if, and and or is one branch", () => {
  expect(branchesOf("local a, b = ... if a and b then a = a or 1 elseif b then end")).toEqual([
    "IfStatement",
    "LogicalExpression",
    "ConditionalExpression",
    "IfStatement",
  ]);
});
