import { describe, expect, test } from "vitest";
import { luaVersions } from "../../runtime/versions.ts";
import { dialectOf } from "../../src/syntax/dialect.ts";
import { parseChunk } from "../../src/syntax/parser.ts";
import { children, walk } from "../../src/syntax/walk.ts";
import { growing, nesting, numbered, numerals, samples, strings } from "./samples.js";
import { inRealLua, isComparable, realVerdict, referenceVersions, verdict } from "./verdicts.js";

const parse = (source, version) => parseChunk(source, dialectOf(version));
const expression = (source, version) => parse(`return ${source}`, version).body.statements[0].values[0];
const accepted = (literals, version) =>
  literals.filter((text) => realVerdict(`return ${text}`, version) === "ok");

function firstRefusedSize(program, version) {
  let size = 1;
  while (size < 300 && verdict(program(size), version) === "ok") size++;
  return size;
}

describe.each(referenceVersions)("beside Lua %s", (version) => {
  test("accepts and refuses the samples in the same words", () => {
    const comparable = samples.filter((source) => isComparable(source, version));
    const judged = (judge) => comparable.map((source) => [source, judge(source, version)]);
    expect(judged(verdict)).toEqual(judged(realVerdict));
  });

  test("gives strings the same bytes", () => {
    for (const text of accepted(strings, version)) {
      expect(expression(text, version).value, text).toBe(inRealLua(`return ${text}`, version, "chunk()"));
    }
  });

  test("gives numerals the same type and value", () => {
    const show =
      'math.type and math.type(chunk()) == "integer" and chunk() .. "n" or ("%.17g"):format(chunk())';
    for (const text of accepted(numerals, version)) {
      const real = inRealLua(`return ${text}`, version, show).replace("inf", "Infinity");
      expect(expression(text, version).value, text).toBe(
        real.endsWith("n") ? BigInt(real.slice(0, -1)) : Number(real),
      );
    }
  });

  test.each(Object.entries(growing))("has the same limit on %s", (_name, program) => {
    const size = firstRefusedSize(program, version);
    expect(realVerdict(program(size - 1), version)).toBe("ok");
    expect(verdict(program(size), version)).toBe(realVerdict(program(size), version));
  });

  // Real Lua's limit shrinks with the depth of the C calls that lead to its parser.
  test.each(Object.entries(nesting))("has the same limit on nested %s", (_name, program) => {
    const size = firstRefusedSize(program, version);
    expect(realVerdict(program(size - 3), version)).toBe("ok");
    expect(realVerdict(program(size + 1), version)).not.toBe("ok");
  });
});

test.each([
  ["goto = 1; x.goto = goto", "ok"],
  ["for i = 1, 2 do goto continue; local x ::continue:: end", "ok"],
  ["caf\xe9 = 0b101 .. '\\u{41}\\x41\\z '", "ok"],
  ["goto a local x ::a:: ;", "1: <goto a> jumps into the scope of local 'x'"],
  ["goto a\n\n", "1: undefined label 'a'"],
  ["::a:: ::a::", "1: duplicate label 'a'"],
  ["break\n", "1: no loop to break"],
  ["x = 'a\\q'", "1: invalid escape sequence near ''a'"],
  ["x = 1e4000000", "1: malformed number near '1e4000000'"],
  ["x = 1LL + 0xffULL + 0b1llu + 18446744073709551615LL", "ok"],
  ["x = 18446744073709551616ULL", "1: malformed number near '18446744073709551616ULL'"],
  ["x = 1.0LL", "1: malformed number near '1.0LL'"],
  ["x = 1UL", "1: malformed number near '1UL'"],
  ["x = 1 // 2", "1: unexpected symbol near '/'"],
])("LuaJIT says of %j: %s", (source, said) => {
  expect(verdict(source, "jit")).toBe(said);
});

test.each([
  ["x = 1 // 2", "5.1", "use --lua 5.3 or --lua 5.4"],
  ["goto a ::a::", "5.1", "use --lua 5.2 or --lua jit or"],
  ["x = '\\u{41}'", "5.2", "use --lua 5.3"],
  ["local x <const> = 1", "5.3", "use --lua 5.4"],
  ["global print", "5.4", "use --lua 5.5"],
  ["global<const> *", "5.4", "use --lua 5.5"],
  ["local <const> x = 1", "5.4", "use --lua 5.5"],
  ["function f(...rest) end", "5.4", "use --lua 5.5"],
  ["x = 1ULL", "5.4", "use --lua jit"],
  ["x = 0xffLL", "5.1", "use --lua jit"],
  ["x = 1i", "jit", "FFI"],
])("%j under %s has a hint", (source, version, hint) => {
  expect(() => parse(source, version)).toThrow(
    expect.objectContaining({ hint: expect.stringContaining(hint) }),
  );
});

test("an unknown dialect is refused with the choices", () => {
  expect(() => dialectOf("6")).toThrow('unknown Lua version "6": expected one of "5.1"');
});

test("operators group by precedence and associativity", () => {
  const grouped = (node) => {
    if (node.type === "Binary") return `(${grouped(node.left)} ${node.operator} ${grouped(node.right)})`;
    return node.type === "Unary" ? `(${node.operator}${grouped(node.operand)})` : node.name;
  };
  expect(grouped(expression("a or b and c < d | e ~ f & g << h .. i .. j + k - l * -m ^ n ^ -o"))).toBe(
    "(a or (b and (c < (d | (e ~ (f & (g << (h .. (i .. ((j + k) - (l * (-(m ^ (n ^ (-o)))))))))))))))",
  );
});

test("a call is on the line that its dialect reports", () => {
  const lines = luaVersions.map((version) => expression("a\n.b\n:c(\n1)", version).callLine);
  expect(lines).toEqual([3, 1, 1, 3, 3, 3]);
});

test("comments are kept with their places", () => {
  expect(parse("-- one\r\nx = 1 --[=[\ntwo]=]").comments).toEqual([
    { start: 0, end: 6, line: 1, text: " one", long: false },
    { start: 14, end: 26, line: 2, text: "two", long: true },
  ]);
});

test("children lie within their parent, in source order", () => {
  for (const source of samples.filter((sample) => verdict(sample, "5.4") === "ok")) {
    walk(parse(source), (node) => {
      const starts = children(node).map((child) => child.start);
      for (const child of children(node))
        expect(node.start <= child.start && child.end <= node.end, source).toBe(true);
      // The keyword `function` stands before the name in a statement.
      if (!node.type.includes("Function")) expect(starts, source).toEqual(starts.toSorted((a, b) => a - b));
    });
  }
});

test("walk skips the children of a node on request", () => {
  const names = [];
  walk(parse("a = function() return b end + c"), (node) => {
    if (node.type === "Name") names.push(node.name);
    return node.type !== "Function";
  });
  expect(names).toEqual(["a", "c"]);
});

test.each([
  ["terms", `local x <const> = 1${" + 1".repeat(20_000)}`],
  ["fields", `x = a${".b".repeat(20_000)}`],
  ["calls", `f${"():m()".repeat(10_000)}`],
  ["branches", `if a then ${numbered(10_000, (index) => `elseif a == ${index} then f()`)} end`],
  ["records", `return {${"{ a = 1 },".repeat(200_000)}}`],
])("takes a very long run of %s", (_name, source) => {
  expect(verdict(source, "5.4")).toBe("ok");
  let nodes = 0;
  walk(parse(source), () => ++nodes > 0);
  expect(nodes).toBeGreaterThan(20_000);
});

test.each(luaVersions)("refuses 100,000 levels of anything under %s", (version) => {
  for (const program of Object.values(nesting)) {
    expect(verdict(program(100_000), version)).toMatch(/^1: .*(levels|overflow|more than)/);
  }
});
