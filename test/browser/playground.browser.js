import { fileURLToPath } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { luaVersions } from "../../runtime/versions.ts";
import { load, projectWith } from "../plugin/bundlers.js";
import { address, patiently, textOf, useChromium } from "./chromium.js";

const { build, createServer, preview } = load("vite");
const root = fileURLToPath(new URL("../../examples/playground", import.meta.url));
const settings = { root, logLevel: "silent", build: { outDir: projectWith({}) }, preview: address };
const open = useChromium();
beforeAll(() => build(settings));

async function openPlayground(viewport = { width: 1200, height: 800 }) {
  const opened = await open(await preview(settings), viewport);
  await textOf(opened.page, "#status").toMatch(/^done/);
  return opened;
}

async function type(page, source) {
  await page.click("#lua .cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(source);
}

const litOn = (page, side) =>
  expect.poll(
    () =>
      page
        .locator(`#${side} .lit`)
        .allTextContents()
        .then((pieces) => pieces.join("")),
    patiently,
  );

test("the dev server runs the first example", async () => {
  const server = await createServer({ ...settings, cacheDir: projectWith({}), server: address });
  const { page } = await open(await server.listen());
  await textOf(page, "#output").toContain("The café has 75.00 €");
});

test("each example runs, and only the one with mistakes has findings", async () => {
  const { page, log } = await openPlayground();
  for (const title of (await page.locator("#example option").allTextContents()).slice(1)) {
    await page.selectOption("#example", title);
    await textOf(page, "#status").toMatch(title === "Mistakes" ? "failed" : /^done/);
    await textOf(page, "#findings").toBe(title === "Mistakes" ? "4 findings" : "no findings");
  }
  expect(await page.locator("[data-note]").last().getAttribute("data-note")).toContain(
    "did you mean 'print'?",
  );
  expect(log).toEqual([]);
});

test("pointing at either side lights up the other", async () => {
  const { page } = await openPlayground();
  await type(page, "local é");
  await textOf(page, "#size").toBe("does not compile");
  await type(page, 'local first, second = ...\nreturn "ééé", second');
  await textOf(page, "#javascript").toContain("second");
  await page.locator("#lua .cm-line").last().getByText("second").hover();
  await litOn(page, "javascript").toMatch(/^second\W*$/);
  await page.locator("#javascript").getByText("first", { exact: true }).first().hover();
  await litOn(page, "lua").toBe("first,");
});

test("an endless program can be stopped, however much it prints", async () => {
  const { page } = await openPlayground();
  await type(page, 'while true do io.write("again\\n") end');
  await page.keyboard.press("Control+Enter");
  await textOf(page, "#output").toMatch(/^again\n[\s\S]*further output is not shown/);
  await page.click("#stop");
  await textOf(page, "#status").toBe("stopped");
});

test("all output is shown, however the program ends", async () => {
  const { page } = await openPlayground();
  for (const [ending, output] of [
    ["", "warned\nunfinished\n"],
    ["os.exit(3)", "warned\nunfinished\nexit status 3\n"],
    ["os.exit()", "warned\nunfinished\n"],
  ]) {
    await type(page, `io.stderr:write("warned\\n") io.write("unfinished") ${ending}`);
    await page.click("#run");
    await textOf(page, "#status").not.toBe("running");
    expect(await page.textContent("#output")).toBe(output);
  }
});

test("a link holds the program and its dialect, and a damaged one says so", async () => {
  const { page } = await openPlayground();
  expect(await page.locator("#dialect option").evaluateAll((all) => all.map(({ value }) => value))).toEqual(
    luaVersions,
  );
  await type(page, 'print(_VERSION, "pièce")');
  await page.selectOption("#dialect", "5.2");
  await page.click("#share");
  await textOf(page, "#share").not.toBe("Copy link");
  const link = await page.evaluate(() => location.href);
  await page.goto("about:blank");
  await page.goto(link);
  await textOf(page, "#output").toBe("Lua 5.2\tpièce\n");
  await page.goto("about:blank");
  await page.goto(link.slice(0, -8));
  await textOf(page, "#output").toContain("This link is damaged");
});

test("at a phone's width, every part is on the screen", async () => {
  const viewport = { width: 360, height: 700 };
  const { page } = await openPlayground(viewport);
  for (const part of ["#example", "#dialect", "#run", "#lua", "#javascript", "#output"]) {
    const { x, y, width, height } = await page.locator(part).boundingBox();
    expect([part, height > 30, x + width <= viewport.width, y + height <= viewport.height + 1]).toEqual([
      part,
      true,
      true,
      true,
    ]);
  }
});
