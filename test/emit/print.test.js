import { parse } from "acorn";
import { generate } from "astring";
import fc from "fast-check";
import { expect, test } from "vitest";
import { print } from "../../src/emit/print.ts";
import * as js from "../../src/lower/javascript/builders.ts";

const program = (...body) => ({ type: "Program", sourceType: "script", body });
const oneOf = (words) => fc.constantFrom(...words.split(" "));
const built = (builder, ...parts) => fc.tuple(...parts).map((values) => builder(...values));

const name = oneOf("a b").map((text) => js.id(text));
const { expression } = fc.letrec((tie) => {
  const inner = tie("expression");
  const list = fc.array(inner, { maxLength: 2 });
  return {
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(name, fc.constantFrom(1, -1, 0.5).map(js.number), fc.constant(js.string("s"))),
      built(js.binary, inner, oneOf("| ^ & === !== < >= << >>> + - * / %"), inner),
      built(js.logical, inner, oneOf("&& || ??"), inner),
      built(js.unary, oneOf("- ! ~ typeof"), inner),
      built(js.conditional, inner, inner, inner),
      built(js.assign, name, inner, oneOf("= += ??=")),
      built(js.member, inner, fc.oneof(inner, oneOf("key λtable 1st"))),
      built(js.call, inner, inner),
      built(js.construct, name, list),
      built(js.sequence, list, inner),
      built(js.array, list),
      built(js.yields, inner),
      built((value) => js.object({ value }), inner),
      built((value) => js.functionOf(null, [], [js.returns(value)], true), inner),
    ),
  };
});

test("expressions and their parentheses come out as astring would print them", () => {
  fc.assert(
    fc.property(expression, (code) => {
      const tree = program(js.declareFunction(js.functionOf(js.id("f"), [], [js.statement(code)], true)));
      expect(print(tree)).toBe(generate(tree));
    }),
    { numRuns: 1000 },
  );
});

test("indentation carries on through the statements that astring prints", () => {
  const inner = js.branch(js.id("a"), js.block([js.jump("BreakStatement", "out")]), js.block([]));
  const loop = js.labelled("out", js.loop(null, js.id("b"), null, [inner]));
  const tree = program(js.block([js.attempt([loop], js.id("error"), [], [js.statement(js.id("c"))])]));
  expect(print(tree)).toBe(generate(tree));
});

test("a string of any bytes reads back the same, and is safe in a page", () => {
  const bytes = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
  for (const text of [...bytes, "</script>", "<!--", "sourceURL", "1│2", "long".repeat(5000)]) {
    const code = print(program(js.statement(js.string(text))));
    expect(parse(code, { ecmaVersion: 2022 }).body[0].expression.value).toBe(text);
    expect(code).not.toMatch(/<[/!]|sourceURL|[\x7f-\xff]/);
  }
});
