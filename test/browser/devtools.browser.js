import { expect, onTestFinished, test, vi } from "vitest";
import { installedPlugin, installedProject } from "../plugin/bundlers.js";
import { pageWithApp, serve } from "./chromium.js";
import { openWithDevTools } from "./devtools.js";

const hero = `local Hero = {}
Hero.__index = Hero

local prices = { ["pièce"] = 1, ["épée"] = 40.0 }

function Hero.new(name)
  local hero = { name = name, inventory = { "pièce" }, gold = 50 }
  return setmetatable(hero, Hero)
end

function Hero:buy(item)
  local price = prices[item]
  self.gold = self.gold - price
  table.insert(self.inventory, item)
  return self.gold
end

local function shop(hero, wanted)
  for _, item in ipairs(wanted) do
    local left = hero:buy(item)
    print(item, left)
  end
end

local function play(...)
  shop(Hero.new("Zoé"), { ... })
end

return { play = play }`;

const root = installedProject({
  "index.html": pageWithApp,
  "hero.lua": hero,
  "app.js": `import { play } from "./hero.lua";
    import { createLua } from "moonlift";
    const lua = createLua();
    lua.run("load('return 1')()");
    const tick = lua.run("local function tick(turn)\\n  local later = turn + {}\\nend\\nreturn tick", { filename: "mods/clock.lua" });
    addEventListener("play", () => play("épée"));
    addEventListener("tick", () => tick(3));
    document.querySelector("p").textContent = "ready";`,
});

/** With `SCREENSHOT=file.png`, this also takes the picture for docs/debugging.md. */
test("the DevTools window shows Lua", { timeout: 300_000 }, async () => {
  const server = await serve(root, installedPlugin(root));
  onTestFinished(() => server.close());
  const settings = {
    "custom-formatters": true,
    "pause-on-uncaught-exception": true,
    "sources-panel-split-view-state": { vertical: { size: 480 } },
    "sources-panel-navigator-split-view-state": { vertical: { size: 170 } },
  };
  const { page, devtools } = await openWithDevTools(server.resolvedUrls.local[0], settings);
  const textsOf = (selector) =>
    expect.poll(() => devtools.locator(`${selector}:visible`).allInnerTexts(), { timeout: 30_000 });
  const send = (name) =>
    void page.evaluate((type) => void setTimeout(dispatchEvent, 0, new Event(type)), name).catch(() => {});
  await page.waitForSelector("p:has-text('ready')");

  await devtools.getByText("hero.lua", { exact: true }).first().click();
  await devtools.locator(".cm-lineNumbers .cm-gutterElement", { hasText: /^14$/ }).click();
  await devtools.waitForSelector(".breakpoint-item");
  send("play");
  await textsOf(".call-frame-title-text").toEqual(expect.arrayContaining(["buy", "shop", "play"]));

  await devtools.getByText("Watch", { exact: true }).click();
  async function addWatch(expression) {
    await devtools.getByRole("button", { name: "Add watch expression" }).click();
    await devtools.locator(".text-prompt:focus").waitFor();
    await devtools.keyboard.insertText(expression);
    // On a busy machine, an Enter that comes before the text has been drawn adds nothing.
    await devtools.screenshot();
    await devtools.keyboard.press("Enter");
    await devtools.getByText(expression).first().waitFor({ timeout: 20_000 });
  }
  for (const lua of ["self.inventory[1]", '"une " .. item', "self"])
    await vi.waitFor(() => addWatch(`eval($.lua\`${lua}\`)`), { timeout: 90_000 });
  await devtools.getByText('"une épée"', { exact: true }).first().waitFor();
  if (process.env.SCREENSHOT)
    await devtools.screenshot({
      path: process.env.SCREENSHOT,
      clip: { x: 170, y: 27, width: 930, height: 608 },
    });
  await devtools.getByText('{name = "Zoé", inventory = {…}, gold = 10.0}').first().waitFor();
  await textsOf(".navigator-tabbed-pane .tree-element-title").not.toContainEqual(
    expect.stringMatching(/lua:\d/),
  );

  await devtools.getByRole("button", { name: /Resume script/ }).click();
  send("tick");
  await textsOf(".call-frame-item.selected").toEqual([expect.stringMatching(/tick\s+clock\.lua:2/)]);
  await devtools.getByText("attempt to perform arithmetic").first().waitFor();
  const failure = page.waitForEvent("pageerror");
  await devtools.getByRole("button", { name: /Resume script/ }).click();
  expect((await failure).message).toContain("mods/clock.lua:2:");
});
