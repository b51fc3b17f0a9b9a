import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bundlers, load, node, projectWith, register } from "./bundlers.js";

const source = "runs = (runs or 0) + 1 -- é\nreturn { runs = runs }\n";
const quickly = { mode: "none", devtool: false };
const projectOf = (code) => projectWith({ "src/app.js": code, "src/a.lua": source });

async function printedBy(name, root, overrides) {
  const words =
    name === "register"
      ? ["--import", register, "src/app.js"]
      : [await bundlers[name](root, {}, "node", { ...quickly, ...overrides })];
  const { stdout, stderr } = await node(words, root);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test.each([...Object.keys(bundlers), "register"])(
  "%s compiles any query, and gives a type attribute the file",
  async (name) => {
    const root = projectOf(`
    import plain from "./a.lua";
    import { runs } from "./a.lua?v=2&x";
    import text from "./a.lua?1" with {
      type: "text" };
    import bytes from "./a.lua?2" with { type: "bytes" };
    const quoted = 'import("./a.lua", { with: { type: "text" } })';
    import("./a.lua", { with: { type: "text" } }).then((late) =>
      console.log(JSON.stringify([plain.runs, runs, text, late.default, bytes.length, quoted.length])));`);
    expect(await printedBy(name, root)).toEqual([1, 1, source, source, Buffer.byteLength(source), 45]);
  },
);

test("Vite keeps its own queries", async () => {
  const root = projectOf(
    `import raw from "./a.lua?raw"; import url from "./a.lua?url&no-inline"; console.log(JSON.stringify([raw, url]));`,
  );
  expect(await printedBy("vite", root)).toEqual([source, expect.stringMatching(/^\/a-.*\.lua$/)]);
});

test.each(["rollup", "rolldown"])("%s lets a later plugin have a query", async (name) => {
  const root = projectOf('export { default } from "./a.lua?size";');
  const sizes = { name: "sizes", load: (id) => (id.endsWith("?size") ? "export default 1234" : null) };
  const bundle = await load(name)[name]({
    input: join(root, "src/app.js"),
    plugins: [load(`moonlift/${name}`)(), sizes],
  });
  expect((await bundle.generate({})).output[0].code).toContain("1234");
});

describe.each(["webpack", "rspack"])("%s", (name) => {
  test("leaves a query to the rule that names it", async () => {
    const root = projectWith({
      "src/app.js":
        'import a from "./a.lua?raw"; import b from "./a.lua?size"; console.log(JSON.stringify([a, b]));',
      "src/a.lua": source,
      "size.cjs": 'module.exports = (text) => "export default " + text.length;',
    });
    const rules = [
      { resourceQuery: /raw/, type: "asset/source" },
      { resourceQuery: /size/, loader: join(root, "size.cjs") },
    ];
    expect(await printedBy(name, root, { module: { rules } })).toEqual([source, source.length]);
  });

  test("a persistent cache notices other options, and debug mode", async () => {
    const root = projectWith({ "src/app.js": 'import "./a.lua";', "src/a.lua": "print(4 / 2)" });
    const directory = join(root, "cache");
    const cache =
      name === "webpack"
        ? { type: "filesystem", cacheDirectory: directory }
        : { type: "persistent", storage: { type: "filesystem", directory } };
    const build = async (options) => {
      const bundle = await bundlers[name](root, options, "node", { ...quickly, cache });
      return { code: readFileSync(join(root, bundle), "utf8"), ...(await node([bundle], root)) };
    };
    expect((await build({})).stdout).toBe("2.0\n");
    expect(readdirSync(directory)).not.toEqual([]);
    const older = await build({ lua: "5.1" });
    expect(older.stdout).toBe("2\n");
    expect((await build({ lua: "5.1", debug: true })).code).not.toBe(older.code);
  });
});

test.each(["vite", "webpack", "rspack"])("%s copies the file for new URL", async (name) => {
  const root = projectOf('console.log(new URL("./a.lua?no-inline", import.meta.url).href);');
  await bundlers[name](root, {}, "browser", quickly);
  const copies = readdirSync(join(root, "out")).filter((file) => file.endsWith(".lua"));
  expect(copies.map((file) => readFileSync(join(root, "out", file), "utf8"))).toEqual([source]);
});
