import { expect, test } from "vitest";
import { analyseSource } from "../../src/analysis/scopes/scopes.ts";
import { dialectOf } from "../../src/syntax/dialect.ts";
import { walk } from "../../src/syntax/walk.ts";
import { numbered, samples } from "../syntax/samples.js";
import { inRealLua, realVerdict, referenceVersions, verdict } from "../syntax/verdicts.js";

const analyse = (source, version) => analyseSource(source, dialectOf(version));
const names = (variables) => variables.map((variable) => variable.name);

/** For each use of `x`, the line that declares it, or "global". */
function declarationsOfX(source, version) {
  const { bindings } = analyse(source, version).scopes;
  return bindings.names
    .map((name) => [name, bindings.get(name)])
    .filter(([name, { variable }]) => name.name === "x" && variable?.declaration !== name)
    .map(([, { variable }]) => variable?.declaration.line ?? "global");
}

test.each([
  ["local x = x\nlocal x = x\nreturn x", ["global", 1, 2]],
  ["local x = function() x() end\nlocal function x() x() end", ["global", 2]],
  ["do local x end return x", ["global"]],
  ["repeat\nlocal x\nuntil x\nreturn x", [2, "global"]],
  ["for x = x, 2 do f(x) end\nfor x in x do f(x) end", ["global", 1, "global", 2]],
  ["function f(x,\nx) return x end", [2]],
])("resolves x in %j", (source, lines) => {
  expect(declarationsOfX(source)).toEqual(lines);
});

test("binds every name", () => {
  for (const source of samples.filter((sample) => verdict(sample, "5.4") === "ok")) {
    const { chunk, scopes } = analyse(source);
    walk(chunk, (node) => {
      if (node.type === "Name") expect(scopes.bindings.get(node), source).toBeDefined();
      if (node.type === "Block") expect(scopes.declarations.has(node), source).toBe(true);
    });
  }
});

test("records reads, writes, captures and initializers", () => {
  const { scopes } = analyse("local a, b = 1 a = a + a function f(...) function b() end return ... end");
  const [a, b] = scopes.chunk.variables;
  expect([a.reads.length, a.writes.length, a.captured, a.initializer.value]).toEqual([2, 1, false, 1n]);
  expect([b.reads.length, b.writes.length, b.captured, b.initializer]).toEqual([0, 1, true, undefined]);
  expect([...scopes.functions.values()].map((scope) => scope.usesVararg)).toEqual([false, true, false]);
});

test("a local _ENV holds the globals from 5.2 on", () => {
  const holder = (version) => {
    const { bindings } = analyse("local _ENV return x", version).scopes;
    return bindings.get(bindings.names.at(-1)).environment;
  };
  expect([holder("5.1").role, holder("5.2").role]).toEqual(["environment", "local"]);
});

test("only 5.1 declares arg", () => {
  const inner = (version) => analyse("function t:f(...) return arg end", version).scopes.chunk.children[0];
  expect(names(inner("5.1").variables)).toEqual(["self", "arg"]);
  expect(inner("5.1").argVariable.reads).toHaveLength(1);
  expect(names(inner("jit").variables)).toEqual(["self"]);
});

function expectRealUpvalues(source, version) {
  const list = `(function(f, text)
    for i = 1, 255 do text = text .. (debug.getupvalue(f, i) or "") .. " " end return text end)(chunk(), "")`;
  const real = inRealLua(source, version, list).trim().split(" ");
  expect(names(analyse(source, version).scopes.chunk.children[0].upvalues)).toEqual(real);
}

test.each(referenceVersions)("numbers upvalues as Lua %s does", (version) => {
  expectRealUpvalues(
    "local a, b, c, d return function() c = b[g] return function() return d, a end end",
    version,
  );
});

test("a folded constant is no upvalue", () => {
  const constants = ["1", "-a * 2", "'s'", "{}", "c .. c", "not nil", "(b)", "#c"];
  const letters = [..."abcdefgh"];
  const declarations = letters.map((name, index) => `local ${name} <const> = ${constants[index]}`).join(" ");
  expectRealUpvalues(`${declarations} return function() return ${letters} end`, "5.4");
});

test("an error about a name wins over a later syntax error", () => {
  const source = `local ${numbered(70, (i) => `a${i}`, ",")}\n${numbered(70, (i) => `function f()\na${i} = 1\n`)}`;
  expect(verdict(source, "5.1")).toBe(realVerdict(source, "5.1"));
});

test("a goto finds the label of the innermost block", () => {
  const { scopes } = analyse("::a::\ndo goto a\n::a:: end\ngoto a", "5.3");
  expect([...scopes.targets].map(([jump, label]) => [jump.line, label.line])).toEqual([
    [2, 3],
    [4, 1],
  ]);
});
