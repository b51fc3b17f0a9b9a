import { parse as parseJavaScript, tokenizer } from "acorn";
import { SourceMapConsumer } from "source-map";
import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.ts";

// Each "@…" string is a marker: it is written once here, and appears unchanged in the JavaScript.
const source = `local shapes = { "@item", kind = "@field" }
local function area(width, height)
\tlocal label = "é😀";\tlocal new = width * height
\tif new > shapes.limit then
\t\tprint("@then")
\telseif not label then
\t\tshapes[width] = "@elseif"
\tend
\treturn new, "@return"
end
function shapes.scale(self, factor)
  for index = 1, 10 do
    local sum = index + 1
    while sum < factor do sum = area(sum, "@while") end
    do local sum = "@shadow"; print(sum) end
  end
  for key, value in pairs(self) do
    if key then goto continue end
    self:draw("😀", value .. "@concat")
    ::continue::
  end
  repeat local done = #self == "@until" until done
end
local twice = function(text) return text
  :rep("@chain") end
return shapes, twice
`;
const lines = source.split("\n");

function positionOf(text, offset) {
  const before = text.slice(0, offset).split("\n");
  return { line: before.length, column: before.at(-1).length };
}

/** `^` marks a place in a piece of the source. */
const placeOf = (piece) => positionOf(source, source.indexOf(piece.replace("^", "")) + piece.indexOf("^"));

async function compiled(text, options) {
  const { code, map } = compile(text, { filename: "shapes.lua", ...options });
  const consumer = await new SourceMapConsumer(map);
  const mappings = [];
  consumer.eachMapping((mapping) => mappings.push(mapping));
  const tokens = [...tokenizer(code, { ecmaVersion: 2022, locations: true })].map(({ start, end, loc }) => ({
    text: code.slice(start, end),
    generated: loc.start,
    ...consumer.originalPositionFor(loc.start),
  }));
  return { code, map, consumer, mappings, tokens };
}

describe.each([
  ["fast code", {}],
  ["code for a debugger", { debug: true }],
  ["Lua 5.1 with goto", { lua: "jit" }],
])("%s", async (_, options) => {
  const { code, map, consumer, mappings, tokens } = await compiled(source, options);
  const tokensAt = (piece) => {
    const { line, column } = placeOf(piece);
    // For a debugger, only the start of a statement's code has the statement's very column.
    const columns = options.debug ? [column, column + 1] : [column];
    return tokens
      .filter((token) => token.line === line && columns.includes(token.column))
      .map(({ text }) => text);
  };

  test("parses back, and carries its source", () => {
    expect(parseJavaScript(code, { ecmaVersion: 2022, sourceType: "module" }).type).toBe("Program");
    expect(map).toMatchObject({ version: 3, sources: ["shapes.lua"], sourcesContent: [source] });
  });

  test("every mapping starts at a JavaScript token, and leads to a Lua one", () => {
    const starts = new Set(tokens.map(({ generated }) => `${generated.line}:${generated.column}`));
    for (const { generatedLine, generatedColumn, originalLine, originalColumn } of mappings) {
      expect(starts).toContain(`${generatedLine}:${generatedColumn}`);
      if (originalLine !== null) expect(lines[originalLine - 1][originalColumn]).toMatch(/\S/);
    }
  });

  test.each(source.match(/"@\w+"/g))("the marker %s is found in both directions", (marker) => {
    const { line } = placeOf(`^${marker}`);
    const copies = tokens.filter(({ text }) => text === marker);
    expect(new Set(copies.map((copy) => copy.line))).toEqual(new Set([line]));
    const generated = consumer.allGeneratedPositionsFor({ source: "shapes.lua", line });
    for (const copy of copies) expect(generated.map((place) => place.line)).toContain(copy.generated.line);
  });

  test("every statement has a mapping of its own", () => {
    const statements = [
      "^local label",
      "^local new",
      "^if new",
      "^elseif",
      "^return new",
      "^for index",
      "^while",
    ];
    for (const piece of [...statements, "^for key", "^goto", "^repeat", "^local twice"])
      expect(tokensAt(piece), piece).not.toEqual([]);
  });

  test.each([
    ["width ^* height", "$multiply"],
    ["new ^> shapes", "$lessThan"],
    ['value ^.. "@', "$concat"],
    ["^#self", "$length"],
    ["shapes.^limit", /limit/],
    ["shapes[^width]", "$setIndex"],
    ["self:^draw", "("],
    [":^rep(", "("],
    ['^print("@then', "("],
    ['^area(sum, "', "("],
  ])("%s leads to its operation", (piece, token) => {
    expect(tokensAt(piece)).toContainEqual(token instanceof RegExp ? expect.stringMatching(token) : token);
  });

  test("a name is what the source says at that place, after tabs and wide characters too", () => {
    const named = mappings.filter(({ name }) => name !== null && name !== "...");
    for (const { name, originalLine, originalColumn } of named) {
      const columns = options.debug ? [originalColumn, originalColumn - 1] : [originalColumn];
      const words = columns.map((column) => /^\w*/.exec(lines[originalLine - 1].slice(column))[0]);
      expect(words).toContain(name);
    }
    expect(named.map(({ name }) => name)).toEqual(expect.arrayContaining(["new", "sum", "key", "factor"]));
  });

  test("a variable that had to be renamed keeps its Lua name", () => {
    const namesOf = (pattern) =>
      new Set(tokens.filter(({ text }) => pattern.test(text)).map(({ name }) => name));
    expect(namesOf(/^new\$$/)).toEqual(new Set(["new"]));
    expect(namesOf(/^sum\$\d+$/)).toEqual(new Set(["sum"]));
  });

  test.each([
    ["function ^area", "area"],
    ["shapes.^scale", "scale"],
    ["local ^twice", "twice"],
  ])("%s names its function at the keyword and at the parenthesis", (piece, name) => {
    const named = tokens.filter((token) => token.name === name && token.line === placeOf(piece).line);
    expect(named.map(({ text }) => text)).toEqual(expect.arrayContaining(["function", "("]));
    expect(tokensAt(piece)).toContain("function");
  });

  test("temporaries and helpers take no name, and the module's own code no position", () => {
    expect(tokens.filter(({ text, name }) => text[0] === "$" && name !== null && name !== "...")).toEqual([]);
    const plumbing = tokens.filter(({ text }) => /^(import|export|this|object|\$exports)$/.test(text));
    expect(new Set(plumbing.map(({ line }) => line))).toEqual(new Set([null]));
  });
});

test("an operator that needs no helper is mapped at the operator", async () => {
  const { tokens } = await compiled("for index = 1, 9 do print(index - 1) end");
  expect(tokens.filter(({ text }) => text === "-")).toContainEqual(
    expect.objectContaining({ line: 1, column: 32 }),
  );
});

test.each([
  ["CRLF", Buffer.from('\ufefflocal a = 1\r\nlocal b = "é"; local mark = a')],
  ["CR", Buffer.from('local a = 1\rlocal b = "é"; local mark = a')],
  ["UTF-16", Buffer.from('\ufefflocal a = 1\nlocal b = "é"; local mark = a', "utf16le")],
  ["Latin-1", Buffer.from('local a = 1\nlocal b = "é"; local mark = a', "latin1")],
])("positions and content agree for a file saved with %s", async (_, bytes) => {
  const { tokens, map } = await compiled(bytes);
  expect(tokens.find(({ text }) => text === "mark")).toMatchObject({ line: 2, column: 21, name: "mark" });
  expect(map.sourcesContent[0].split("\n")[1]).toBe('local b = "é"; local mark = a');
});

test("positions stay right far into a large output", async () => {
  const { tokens } = await compiled(
    `local long = "${"x".repeat(20_000)}"\n${"print(long)\n".repeat(999)}local last`,
  );
  expect(tokens.findLast(({ text }) => text === "last")).toMatchObject({ line: 1001, column: 6 });
});
