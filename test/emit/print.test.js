import { parse } from "acorn";
import { expect, test } from "vitest";
import { print } from "../../src/emit/print.ts";
import * as js from "../../src/lower/javascript/builders.ts";

const program = (...body) => ({ type: "Program", sourceType: "script", body });

test("a string of any bytes reads back the same, and is safe in a page", () => {
  const bytes = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
  for (const text of [...bytes, "</script>", "<!--", "sourceURL", "1│2", "long".repeat(5000)]) {
    const code = print(program(js.statement(js.string(text))));
    expect(parse(code, { ecmaVersion: 2022 }).body[0].expression.value).toBe(text);
    expect(code).not.toMatch(/<[/!]|sourceURL|[\x7f-\xff]/);
  }
});

test("an else belongs to the if that it was built for", () => {
  const [a, b, c] = ["a", "b", "c"].map((name) => js.statement(js.id(name)));
  const code = print(program(js.branch(js.id("outer"), js.branch(js.id("inner"), a), js.block([b, c]))));
  expect(parse(code, { ecmaVersion: 2022 }).body[0].alternate.body).toHaveLength(2);
});
