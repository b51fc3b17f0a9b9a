// A library is built, packed, installed in an empty project, and used from ESM, CommonJS and TypeScript.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { folderWith, moonlift } from "../support/moonlift.js";
import { node, pack, projectUsing, tool, typeCheck } from "../support/packages.js";

const use = `
  const cart = shop.new("Zoë").add({ name: "tea", cents: 250, count: 2 }).add({ name: "cup", cents: 5 });
  console.log(cart.total(), JSON.stringify(cart.items[1]), cart.owner, discount("half", 9), money.format(100));
  console.log(shop.first.all(["a", "b"]), shop.isFast());`;
const printed = `€5.05 {"name":"cup","cents":5} Zoë 4 €1.00\n[ 'a', 2 ] false\n`;

const typed = `
  const cart: Cart = shop.new();
  const total: string = cart.add({ name: "tea", cents: 1 }).total();
  const first: number | undefined = shop.first([1, 2]);
  const [, count]: [unknown, number] = shop.first.all(["a"]);
  const later: Promise<string> = money.format.async(1);
  const nested: string = shop.money.format(discount("half", 2n));
  // @ts-expect-error
  discount("double", 1);
  // @ts-expect-error
  cart.add({ name: "tea" });
  // @ts-expect-error
  shop.absent;
  // @ts-expect-error
  const wrong: number = shop.currency;`;

const files = {
  "use.mjs": `import shop, { discount } from "shop"; import money from "shop/money"; ${use}`,
  "use.cjs": `const shop = require("shop"), { discount } = shop, money = require("shop/money"); ${use}`,
  "both.mjs": `
    import { createRequire } from "node:module";
    import shop, { money, opened } from "shop";
    const require = createRequire(import.meta.url);
    require("shop").new();
    console.log(opened(), require("shop") === shop, require("shop/money") === money);`,
  "errors.mjs": `
    import shop, { LuaError } from "shop";
    try { shop.new().add({ name: "tea", cents: -1 }); } catch (error) { console.log(error instanceof LuaError, error.value.code); }
    try { shop.money.format(0.5); } catch (error) { console.log(error.stack); }`,
  "typed.mts": `import shop, { type Cart, discount } from "shop"; import money from "shop/money"; ${typed}`,
  "typed.cts": `import shop = require("shop"); import { type Cart, discount } from "shop"; import money from "shop/money"; ${typed}`,
};

let out;
let tarball;
let project;

beforeAll(async () => {
  out = join(folderWith(), "out");
  const source = fileURLToPath(new URL("shop", import.meta.url));
  expect(await moonlift(["build", source, "-o", out, "--minify"])).toMatchObject({ status: 0, stderr: "" });
  tarball = await pack(out);
  project = await projectUsing(tarball, files);
});

describe.concurrent("an installed package", () => {
  test("is described by its rockspec, and depends on nothing", () => {
    const manifest = JSON.parse(readFileSync(join(project, "node_modules/shop/package.json"), "utf8"));
    expect(manifest).toMatchObject({
      name: "shop",
      version: "1.2.0",
      description: "Carts and prices",
      license: "MIT",
    });
    expect(manifest.dependencies).toBeUndefined();
  });

  test.for(["use.mjs", "use.cjs"])("works from %s without generating code", async (file) => {
    const result = await node(["--disallow-code-generation-from-strings", file], project);
    expect(result).toEqual({ stdout: printed, stderr: "", status: 0 });
  });

  test("has one state for import and require", async () => {
    expect((await node(["both.mjs"], project)).stdout).toBe("1 true true\n");
  });

  test("throws errors whose stack is in the Lua source", async () => {
    const { stdout } = await node(["--enable-source-maps", "errors.mjs"], project);
    expect(stdout).toMatch(
      /^true negative\nLuaError: lua\/shop\/money\.lua:7: cents must be whole\n.*shop\/money\.lua:7:\d+/,
    );
  });

  test("has the types that its annotations give", async () => {
    expect(await typeCheck(["typed.mts", "typed.cts"], project)).toMatchObject({ stdout: "", status: 0 });
  });

  test("passes publint", async () => {
    expect((await tool("publint", ["--strict", tarball], project)).stdout).toContain("All good");
  });

  test("passes @arethetypeswrong/cli", async () => {
    const { stdout, status } = await tool("attw", [tarball, "--no-definitely-typed"], project);
    expect(status, stdout).toBe(0);
  });
});
