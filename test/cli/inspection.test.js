import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { SaxesParser } from "saxes";
import { afterAll, describe, expect, test } from "vitest";

const executable = fileURLToPath(new URL("../../bin/moonlift.js", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "moonlift-"));
afterAll(() => rmSync(folder, { recursive: true }));

const everyByte = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const files = {
  "app/main é.lua": "pritn(shared, love, vim)\n",
  "app/lib/shared.lua": Buffer.from("\ufeffshared = 1\r\n", "utf16le"),
  "app/node_modules/skipped.lua": "skipped()",
  "app/notes.txt": "not Lua",
  "empty/notes.txt": "",
  "broken.lua": "x = 1\ny = = 2",
  "tree.lua": "local n <const> = 9007199254740993\nlocal function f(a, ...) return a end\nfunction M:g() end",
  "bytes.lua": Buffer.from(
    `-- \x01 --> ]]>\nreturn "${[...everyByte].map((byte) => `\\${byte}`).join("")}", "\\u{FFFE}", "<é\\r\\n&\\">😀"`,
  ),
  "chain.lua": `return 1${" + 1".repeat(20_000)}`,
};
for (const [name, contents] of Object.entries(files)) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), contents);
}

function moonlift(words, env = {}) {
  return spawnSync(process.execPath, [executable, ...words], {
    cwd: folder,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
}

function xmlElements(text) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => elements.push({ type: name, ...attributes }));
  parser.write(text).close();
  return elements;
}

describe("moonlift check", () => {
  test("checks a folder as one program", () => {
    const { stdout, status } = moonlift(["check", "app", "--globals", "love,vim"]);
    expect(status).toBe(1);
    expect(stdout.split("\n")).toEqual([
      `${join("app", "main é.lua")}:1:1: call to undefined function 'pritn' [undefined-function]`,
      " 1 | pritn(shared, love, vim)",
      "   | ^^^^^",
      "hint: did you mean 'print'?",
      "",
      "1 finding in 2 files",
      "",
    ]);
  });

  test("succeeds without findings, and reads a file once", () => {
    const words = ["check", "--globals", "pritn", "--globals", "love,vim", "app", "./app/lib/shared.lua"];
    expect(moonlift(words)).toMatchObject({ status: 0, stdout: "No findings in 2 files\n" });
  });

  test("prints JSON", () => {
    const { stdout, status } = moonlift(["check", "--format", "json", "broken.lua"]);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      { filename: "broken.lua", line: 2, column: 5, code: "syntax-error" },
    ]);
  });

  test("uses colour where it is wanted", () => {
    expect(moonlift(["check", "broken.lua"], { FORCE_COLOR: "1" }).stdout).toContain("\x1b[31m^");
  });
});

describe("moonlift ast", () => {
  test("lists what each block declares", () => {
    const { body } = JSON.parse(moonlift(["ast", "tree.lua"]).stdout);
    expect(body.variables).toMatchObject([
      { name: "n", attribute: "const", line: 1, column: 7 },
      { name: "f" },
    ]);
    expect(body.functions).toMatchObject([
      { name: "f", scope: "local", parameters: "a, ..." },
      { name: "M:g", scope: "field", parameters: "self" },
    ]);
    expect(body.statements[0].values[0].value).toBe("9007199254740993");
    const inner = body.statements[1].value.body;
    expect(inner.statements[0].values[0]).toMatchObject({ name: "a", declaration: inner.variables[0].start });
  });

  test("keeps every byte in well-formed XML", () => {
    const elements = xmlElements(moonlift(["ast", "bytes.lua", "--format", "xml"]).stdout);
    const strings = elements
      .filter(({ type }) => type === "String")
      .map(({ bytes, value }) => bytes ?? value);
    expect(strings).toEqual([everyByte.toString("hex"), "efbfbe", '<é\r\n&">😀']);
  });

  test("prints a very deep tree", { timeout: 30_000 }, () => {
    let node = JSON.parse(moonlift(["ast", "chain.lua"]).stdout).body.statements[0].values[0];
    let depth = 0;
    for (; node.left; node = node.left) depth++;
    expect(depth).toBe(20_000);
  });

  test("shows a syntax error with its place", () => {
    const { stdout, stderr, status } = moonlift(["ast", "broken.lua"]);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain("broken.lua:2:5: unexpected symbol near '='\n 2 | y = = 2\n   |     ^");
  });
});

test.each([
  ["check missing.lua", 1, "cannot read missing.lua"],
  ["check empty", 1, "no .lua files in empty"],
  ["check", 2, "missing required argument"],
  ["ast missing.lua", 1, "cannot read missing.lua"],
  ["ast tree.lua --format yaml", 2, "json, xml"],
])("moonlift %s fails in one line", (command, status, cause) => {
  const result = moonlift(command.split(" "));
  expect(result.status).toBe(status);
  expect(result.stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(cause)]);
});
