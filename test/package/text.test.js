// No Lua string, name, comment, annotation, module name, file name or rockspec field can become code.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parse } from "acorn";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../../src/compile.ts";
import { build, output } from "../support/building.js";
import { folderWith } from "../support/moonlift.js";
import { typeCheck } from "../support/packages.js";

const words =
  "__proto__ constructor then default class await new eval arguments let yield library toJS LuaError".split(
    " ",
  );
const pieces = [
  ...[
    "*/",
    "/*",
    "</script>",
    "<!--",
    "`",
    "$",
    "{injected}",
    "\u2028",
    "\u2029",
    "\n",
    "\r",
    "\\",
    '"',
    "'",
    "é",
    " ",
  ],
  ...[
    "//# sourceMappingURL=injected",
    ";injected();",
    "../",
    "*",
    "%",
    "?",
    "#",
    "export const injected = 1;",
  ],
  ...words,
];
const text = fc
  .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 })
  .map((parts) => parts.join(""));
const name = fc.constantFrom(...words.filter((word) => word !== "then"));
const cases = fc.record({ value: text, key: text, comment: text, file: text, local: name, field: name });

const literal = (string) =>
  `"${[...Buffer.from(string)].map((byte) => `\\${String(byte).padStart(3, "0")}`).join("")}"`;
const oneLine = (string) => string.replace(/[\r\n]/g, " ");

function sourceOf({ value, key, comment, local, field }) {
  const line = oneLine(comment);
  return `
    ---@class ${local} ${line}
    ---@field ["${line}"] "${line}" ${line}
    ---@alias ${field} '${line}'

    --[==[ ${comment} ]==]
    local ${local} = { [${literal(key)}] = ${literal(value)} }
    --- ${line}
    ---@param ${local} ${field} ${line}
    ---@deprecated ${line}
    function ${local}.${field}_(${local}) return ${local} end
    ${local}.${field} = ${literal(value)}
    return ${local}`;
}

/** The text has not ended a string, a comment or a script element. */
function expectInert(code) {
  const names = [];
  parse(code, {
    ecmaVersion: 2022,
    sourceType: "module",
    onToken: ({ type, value }) => type.label === "name" && names.push(value),
  });
  expect(names).not.toContain("injected");
  expect(code).not.toMatch(/<\/script|sourceMappingURL=injected|[\u2028\u2029]/);
}

test("in a compiled module", () => {
  const property = fc.property(cases, (sample) => {
    const source = `require(${literal(`js:${sample.file}`)}) require(${literal(sample.key)}) ${sourceOf(sample)}`;
    expectInert(compile(source, { filename: sample.file }).code);
  });
  fc.assert(property, { seed: 7, numRuns: 200 });
});

test("in a package: its JavaScript, its declarations, its manifest and the places of its files", async () => {
  const samples = fc.sample(cases, { seed: 7, numRuns: 40 });
  const fileOf = ({ file }, index) => `${index}${file.replaceAll("/", "")}.lua`;
  const nameOf = ({ key }, index) => (index % 2 ? `m${index}` : `${key}${index}`);
  const field = pieces.join("");
  const folder = folderWith({
    ...Object.fromEntries(samples.map((sample, index) => [fileOf(sample, index), sourceOf(sample)])),
    "main.lua": `return { ${samples.map((sample, index) => `(require ${literal(nameOf(sample, index))})`)} }`,
    "a.rockspec": `package = ${literal(`../${field}`)} version = ${literal(field)}
      description = { summary = package, license = package, homepage = package }
      build = { modules = { main = "main.lua",
        ${samples.map((sample, index) => `[${literal(nameOf(sample, index))}] = ${literal(fileOf(sample, index))}`)} } }`,
  });
  const before = readdirSync(folder);
  for (const minify of [false, true]) {
    const { files } = await build(folder, ".", { minify });
    for (const [file, code] of Object.entries(files)) if (/\.c?js$/.test(file)) expectInert(code);
    const declarations = Object.keys(files).filter((file) => file.endsWith("ts"));
    expect((await typeCheck(declarations, join(folder, "out"))).stdout).toBe("");
    for (const file of declarations)
      expect(files[file]).not.toMatch(/^export const injected|<\/script|URL=injected/m);
    const manifest = JSON.parse(files["package.json"]);
    expect(manifest.name).toMatch(/^[a-z0-9][\w.-]*$/);
    expect(manifest.version).toMatch(/^0\.0\.0-[\w.]+$/);
    expect(manifest.description).toBe(`../${field}`.replace(/\s+/g, " "));
  }
  expect(readdirSync(folder).sort()).toEqual([...before, "out"].sort());

  const { files } = await build(folder, "main.lua");
  expect(Object.keys(files)).toContain("index.js");
  const keys = JSON.stringify(samples.map(({ key, field }) => [key, field]));
  const read = await output(
    folder,
    `console.log(JSON.stringify(${keys}.map((keys, index) => keys.map((key) => library[index][key]))))`,
  );
  expect(JSON.parse(read)).toEqual(samples.map(({ value }) => [value, value]));
});
