import { describe, expect, test } from "vitest";
import { load, projectWith, register } from "../plugin/bundlers.js";
import { executable } from "../support/moonlift.js";
import { Debugger } from "./debugger.js";

const shop = `local price, unused = 1, 2
local function buy(self, new, ...)
  local price = price + 1.0
  do local process, status = 1, 2 end
  for _, item in ipairs(self.inventory) do
    self.last = item
  end
  return new
end
return function(...) return buy({ inventory = { "pièce", "épée" } }, "kept", ...) end`;

const failing = `local function fail(amount)
  local owed = amount * 2
  local total = owed + {}
end
return function()
  pcall(fail, 1)
  pcall(coroutine.wrap(fail), 2)
  coroutine.resume(coroutine.create(fail), 3)
  for _, amount in ipairs({ 4 }) do
    coroutine.wrap(function() table.sort({ amount, amount }, fail) end)()
  end
end`;

const embedding = (file) => `import { readFileSync } from "node:fs";
  import { createLua } from ${JSON.stringify(load.resolve("moonlift").replace(/cjs$/, "js"))};
  const lua = createLua();
  lua.run("return load('return 1')()");
  const run = lua.run(readFileSync("${file}.lua"), { filename: "mods/${file}.lua" });
  debugger;
  run(7, 8);`;

const root = projectWith(
  Object.fromEntries(
    Object.entries({ shop, failing }).flatMap(([file, source]) => [
      [`${file}.lua`, source],
      [`${file}-main.lua`, `local run = require "${file}"\nrun(7, 8)`],
      [`${file}-import.js`, `import run from "./${file}.lua";\ndebugger;\nrun(7, 8);`],
      [`${file}-embed.js`, embedding(file)],
    ]),
  ),
);

const launches = {
  "moonlift run": (file) => [[executable, "--inspect-brk=0", `${file}-main.lua`], "stepOver"],
  "--reflect": (file) => [[executable, "--inspect-brk=0", "--reflect", `${file}-main.lua`], "stepOver"],
  "the Node loader": (file) => [["--inspect-brk=0", "--import", register, `${file}-import.js`], "resume"],
  createLua: (file) => [["--inspect-brk=0", `${file}-embed.js`], "resume"],
};

describe.each(Object.entries(launches))("under %s", (_, launch) => {
  async function start(file) {
    const [words, command] = launch(file);
    const client = await Debugger.launch(words, root);
    while (!client.urls.some((url) => url.includes(`/${file}.lua`))) await client.go(command);
    return client;
  }

  test("Lua is evaluated in the frame, and in a breakpoint's condition", async () => {
    const client = await start("shop");
    await client.breakAt("shop.lua", 6, 'eval($.lua`item == "épée"`)');
    while (!(await client.go("resume"))[0].match(/shop\.lua|the end/));
    const answers = {
      "self.inventory[1]": "pièce",
      self: '{inventory = {…}, last = "pièce"}',
      "#item .. new": "6kept",
      price: "2.0",
      "select('#', ...) + math.floor(2.5)": 4,
      "self.missing": undefined,
      "process or 0": "LuaError: the local 'process' is not in reach of this frame",
      status: "LuaError: the local 'status' is not in reach of this frame",
      item: "épée",
      "self.missing.x": "LuaError: attempt to index a nil value (field 'missing')",
      "1 +": "LuaError: unexpected symbol near <eof>",
      "new = 5": undefined,
      new: 5,
    };
    // A page has globals such as `name` and `status`. One of these holds the same bytes as a local.
    const expression = 'Object.assign(globalThis, { status: "", item: "\\xc3\\xa9p\\xc3\\xa9e" })';
    await client.send("Runtime.evaluate", { expression });
    const given = {};
    for (const lua of Object.keys(answers)) given[lua] = await client.evaluate(lua);
    expect(given).toEqual(answers);
    expect(client.urls.filter((url) => url.startsWith("lua:") && !url.includes(".lua.js"))).toEqual([]);
  });

  test("an uncaught error stops once, on its Lua line and with its locals", async () => {
    const client = await start("failing");
    await client.send("Debugger.setPauseOnExceptions", { state: "uncaught" });
    while (!(await client.go("resume"))[0].match(/failing\.lua|the end/));
    expect([client.place, await client.evaluate("amount .. owed")]).toEqual(["fail failing.lua:3", "48"]);
    expect((await client.go("resume"))[0]).not.toContain(".lua");
  });
});
