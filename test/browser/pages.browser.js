import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { load, projectWith } from "../plugin/bundlers.js";
import { address, pageWithApp, serve, textOf, useChromium } from "./chromium.js";

const { build, preview } = load("vite");
const example = fileURLToPath(new URL("../../examples/rings", import.meta.url));
const open = useChromium();

test("the example's production build runs under a strict Content-Security-Policy", async () => {
  const settings = { root: example, logLevel: "silent", build: { outDir: projectWith({}) } };
  await build(settings);
  const headers = { "Content-Security-Policy": "default-src 'self'" };
  const { page, log } = await open(await preview({ ...settings, preview: { ...address, headers } }));

  await textOf(page, "#status").toBe("4000 grains · 0 moons");
  await page.mouse.click(600, 230);
  await textOf(page, "#status").toBe("4000 grains · 1 moon");
  const middle = () => [...document.getElementById("sky").getContext("2d").getImageData(400, 250, 1, 1).data];
  const [red, , blue, opacity] = await page.evaluate(middle);
  expect([red > blue, opacity]).toEqual([true, 255]);
  await page.click("#reset");
  await textOf(page, "#status").toBe("4000 grains · 0 moons");
  expect(log).toEqual([]);
});

test("the dev server runs the example, and shows an edit to it", async () => {
  const root = projectWith({});
  cpSync(example, root, { recursive: true });
  const { page } = await open(await serve(root));
  await textOf(page, "#status").toBe("4000 grains · 0 moons");
  const file = join(root, "src/system.lua");
  writeFileSync(file, readFileSync(file, "utf8").replace("1, ring.grains", "1, ring.grains // 10"));
  await textOf(page, "#status").toBe("400 grains · 0 moons");
});

test("the dev server shows errors in its overlay, and recovers", async () => {
  const root = projectWith({
    "index.html": pageWithApp,
    "app.js": 'import text from "./main.lua";\ndocument.querySelector("p").textContent = text;',
    "main.lua": 'print("from Lua", load("return 1")())\nreturn (require "part")',
    "part.lua": 'return "first"',
  });
  const { page, log } = await open(await serve(root));
  await textOf(page, "p").toBe("first");
  expect(log).toEqual(["from Lua\t1"]);

  writeFileSync(join(root, "part.lua"), "\nreturn 1 + + 2");
  await textOf(page, "vite-error-overlay .message-body").toContain("unexpected symbol near '+'");
  await textOf(page, "vite-error-overlay .file").toContain("part.lua:2:11");
  await textOf(page, "vite-error-overlay .frame").toContain("2 | return 1 + + 2");

  writeFileSync(join(root, "part.lua"), 'return (require "later")');
  await textOf(page, "vite-error-overlay .message-body").toContain("module 'later' not found");
  writeFileSync(join(root, "later.lua"), 'return "second"');
  await textOf(page, "p").toBe("second");
  expect(await page.locator("vite-error-overlay").count()).toBe(0);
});
