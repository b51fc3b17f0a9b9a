import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { dependencies, installedPlugin, installedProject, load, projectWith } from "../plugin/bundlers.js";
import { address, pageWithApp, serve, textOf, useChromium } from "./chromium.js";

const open = useChromium();

describe("an installed Moonlift, with workers and dependencies", () => {
  const root = installedProject({
    ...dependencies,
    "node_modules/old/package.json": "{}",
    "node_modules/old/index.js": 'module.exports = require("./old.lua").age;',
    "node_modules/old/old.lua": "return { age = 99 }",
    "index.html": pageWithApp,
    "main.lua": 'shared = "world"\nreturn { fail = load("error()") }',
    "note.lua": "-- a note",
    "worker.js": 'import square from "./square.lua";\npostMessage(square(7));',
    "square.lua": "return function(x) return x * x end",
    "direct.lua": 'require("js").global:postMessage(require "square"(3))',
    "app.js": `import { fail } from "./main.lua";
      import { LuaError } from "moonlift";
      import { greet } from "outer";
      import age from "old";
      import note from "./note.lua" with { type: "text" };
      import Direct from "./direct.lua?worker";
      const answerOf = (worker) => new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
      const results = await Promise.all([
        greet(), age, note,
        fetch(new URL("./note.lua", import.meta.url)).then((response) => response.text()),
        answerOf(new Worker(new URL("./worker.js", import.meta.url), { type: "module" })),
        answerOf(new Direct()),
      ]);
      try { fail(); } catch (error) { results.push(error instanceof LuaError); }
      document.querySelector("p").textContent = results.join("|");`,
  });
  const expected = "hello world|99|-- a note|-- a note|49|9|true";

  test("in the dev server", async () => {
    const { page, log } = await open(await serve(root, installedPlugin(root)));
    await textOf(page, "p")
      .toBe(expected)
      .finally(() => expect(log).toEqual([]));
  });

  test("in a build", async () => {
    const settings = { root, plugins: [installedPlugin(root)], logLevel: "silent", preview: address };
    await load("vite").build(settings);
    const { page } = await open(await load("vite").preview(settings));
    await textOf(page, "p").toBe(expected);
  });
});

test("an importer that accepts an edit keeps the page, and any other edit reloads it", async () => {
  const main = (label) =>
    `local part = require "part"\nrequire "steady"\nreturn table.concat({ "${label}", part, package.loaded.part, runs }, " ")`;
  const root = projectWith({
    "index.html": pageWithApp,
    "app.js": `import text from "./main.lua";
      import "./other.lua";
      let updates = 0;
      const show = (text) => (document.querySelector("p").textContent = text + ", update " + updates++);
      show(text);
      import.meta.hot.accept("./main.lua", (module) => module && show(module.default));`,
    "main.lua": main("a"),
    "part.lua": 'return "x"',
    "steady.lua": "runs = (runs or 0) + 1",
    "other.lua": "",
  });
  const { page } = await open(await serve(root));
  const edit = (file, text) => writeFileSync(join(root, file), text);
  await textOf(page, "p").toBe("a x x 1, update 0");
  edit("main.lua", main("b"));
  await textOf(page, "p").toBe("b x x 1, update 1");
  edit("part.lua", 'return "y"');
  await textOf(page, "p").toBe("b y y 1, update 2");
  edit("part.lua", "return +");
  await textOf(page, "vite-error-overlay .message-body").toContain("unexpected symbol");
  edit("part.lua", 'return "z"');
  await textOf(page, "p").toBe("b z z 1, update 3");
  edit("other.lua", "-- edited");
  await textOf(page, "p").toBe("b z z 1, update 0");
});

test("a page that starts with a broken file recovers", async () => {
  const app = 'import text from "./main.lua";\ndocument.querySelector("p").textContent = text;';
  const root = projectWith({
    "index.html": pageWithApp,
    "app.js": app,
    "main.lua": 'return (require "part")',
    "part.lua": "+",
  });
  const { page } = await open(await serve(root));
  await textOf(page, "vite-error-overlay .message-body").toContain("unexpected symbol");
  writeFileSync(join(root, "part.lua"), 'return "mended"');
  await textOf(page, "p").toBe("mended");
});
