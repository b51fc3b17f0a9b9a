// The examples in docs/publishing.md do what it says.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, moonlift } from "../support/moonlift.js";
import { node, run } from "../support/packages.js";

const guide = readFileSync(new URL("../../docs/publishing.md", import.meta.url), "utf8");
const blocks = (language) =>
  [...guide.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, code]) => code);
const named = (code) => [/^\W+ (.*)/.exec(code)[1], code];

/** In place of `luarocks install`, which would download: a rock of the same name, laid out as LuaRocks does. */
function installStandIn(cwd) {
  const record = "lib/luarocks/rocks-5.4/inspect/3.1.3-0";
  for (const [name, text] of [
    ["share/lua/5.4/inspect.lua", "return tostring"],
    [`${record}/rock_manifest`, `rock_manifest = { lua = { ["inspect.lua"] = "0" } }`],
    [`${record}/doc/MIT-LICENSE.txt`, "The terms of inspect."],
  ]) {
    mkdirSync(dirname(join(cwd, "lua_modules", name)), { recursive: true });
    writeFileSync(join(cwd, "lua_modules", name), text);
  }
}

async function succeed(line, cwd) {
  const [command, ...words] = line.split(" ");
  const result = await (command === "moonlift"
    ? moonlift(words, { cwd })
    : run(command, ["--offline", ...words], cwd));
  expect(result.status, result.stderr).toBe(0);
  return result;
}

test("the guide's rock builds, packs, installs and prints what the comments say", async () => {
  const programs = blocks("js").map(named);
  const cwd = folderWith({
    "package.json": "{}",
    "shop/package.json": blocks("json")[0],
    ...Object.fromEntries([...blocks("lua").map(named), ...programs]),
  });
  const shop = join(cwd, "shop");
  const [[installRock, build, pack], [install, command]] = blocks("sh").map((code) =>
    code.trim().split("\n"),
  );
  const refusal = await moonlift(build.split(" ").slice(1), { cwd: shop });
  expect(refusal).toMatchObject({ status: 1, stderr: expect.stringContaining(installRock) });
  installStandIn(shop);
  expect((await succeed(build, shop)).stderr).toBe("");
  await succeed(pack, shop);
  await succeed(install, cwd);
  expect((await succeed(command, cwd)).stdout).toBe("€2.50\n");
  const notices = readFileSync(join(cwd, "node_modules/@me/shop/THIRD-PARTY-LICENSES.txt"), "utf8");
  expect(notices).toContain("The terms of inspect.");
  expect(programs).toHaveLength(2);
  for (const [name, code] of programs) {
    expect((await node([name], cwd)).stdout).toBe(/; \/\/ (.*\n)/.exec(code)[1]);
  }
});
