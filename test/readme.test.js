// The README shows what Moonlift really emits, and its example runs.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { emitted } from "./support/emitted.js";
import { moonlift } from "./support/moonlift.js";

const readme = readFileSync(new URL("../README.md", import.meta.url), "utf8");
const unindented = (code) => code.replace(/^ +/gm, "");

test("the function beside its output", () => {
  const [, lua, javascript] = /```lua\n(.*?)```.*?```js\n(.*?)```/s.exec(readme);
  const source = `local Stack = {}\nStack.__index = Stack\n${lua}return Stack`;
  expect(unindented(emitted(source, { isWhole: true }))).toContain(unindented(javascript).trimEnd());
});

test("the first command", async () => {
  const words = /node bin\/moonlift\.js ([^#]*\S) +#/.exec(readme)[1].split(" ");
  const { stdout } = await moonlift(words, { cwd: fileURLToPath(new URL("..", import.meta.url)) });
  expect(stdout).toBe("Lua 5.4 found: 2 3 5 7 11 13 17 19 23 29\n");
});

test("the function that the architecture annotates", () => {
  const page = readFileSync(new URL("../docs/architecture.md", import.meta.url), "utf8");
  const [, lua, javascript] = /## One function.*?```lua\n(.*?)```.*?```js\n(.*?)```/s.exec(page);
  const code = unindented(javascript).replace(/^\/\/.*\n/gm, "");
  expect(unindented(emitted(`${lua}return lengthOf`, { isWhole: true }))).toContain(code);
});
