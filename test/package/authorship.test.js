// What the author's own files decide about a package: its manifest, its licence and its declarations.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { licenseIn, ownDocuments } from "../../src/package/documents.ts";
import { Inputs } from "../../src/package/inputs.ts";
import { metadataOf, readAuthorsManifest } from "../../src/package/metadata.ts";
import { findProject } from "../../src/package/project.ts";
import { build } from "../support/building.js";
import { folderWith } from "../support/moonlift.js";
import { typeCheck } from "../support/packages.js";

function describePackage(files, options = {}, target = ".") {
  const inputs = new Inputs();
  const project = findProject(join(folderWith({ "main.lua": "", ...files }), target), {}, inputs);
  const documents = ownDocuments(project, inputs);
  const described = metadataOf(project, readAuthorsManifest(project, inputs), options, licenseIn(documents));
  return { ...described, documents: documents.map(({ name }) => name) };
}

describe("the manifest", () => {
  const rockspec = `package = "kit" version = "1.0-1" source = { url = "git://github.com/me/kit" }
    description = { summary = "A kit", license = "MIT", labels = { "tools" } }`;

  test("takes the options, then the author's package.json, then the rockspec", () => {
    const own = {
      name: "@me/kit",
      author: "Me",
      keywords: ["kit"],
      description: "",
      private: true,
      scripts: {},
    };
    const files = { "kit-1.0-1.rockspec": rockspec, "package.json": JSON.stringify(own) };
    expect(describePackage(files, { packageVersion: "3.0.0" })).toEqual({
      metadata: {
        name: "@me/kit",
        version: "3.0.0",
        author: "Me",
        keywords: ["kit"],
        description: "A kit",
        license: "MIT",
        repository: { type: "git", url: "git+https://github.com/me/kit.git" },
      },
      warnings: [],
      documents: [],
    });
    expect(describePackage(files, {}, "main.lua").metadata).toMatchObject({ name: "kit", author: "Me" });
  });

  test("warns where what npm init wrote contradicts the rockspec", () => {
    const files = {
      "kit-1.0-1.rockspec": rockspec,
      "package.json": `{ "version": "0.1.0", "license": "ISC" }`,
    };
    expect(describePackage(files).warnings.join()).toMatch(/ISC.*MIT.*0\.1\.0.*1\.0-1/);
  });

  test("of a development rockspec has the version of the release beside it", () => {
    const files = {
      "rockspecs/kit-1.2-1.rockspec": "",
      "kit-scm-1.rockspec": rockspec.replace("1.0-1", "scm-1"),
    };
    expect(describePackage(files).metadata).toMatchObject({ version: "1.2.0", description: "A kit" });
  });

  test("is refused if the author's is damaged", () => {
    expect(() => describePackage({ "package.json": "{" })).toThrow(/cannot read .*package\.json/);
    expect(() => describePackage({ "package.json": `{ "version": "1" }` })).toThrow(/version.*"1"/);
  });

  test.for([
    [{ "a.rockspec": `package = "util"` }, {}, /Node's own module 'util'/],
    [{}, { name: "events" }, /Node's own module 'events'/],
    [{ "a.rockspec": `package = "LibKit"` }, {}, /npm refuses the name 'LibKit', so the package is 'libkit'/],
    [{ "package.json": `{ "name": "My Kit" }` }, {}, /'My Kit'.*npm refuses/],
    [{}, { name: "node_modules" }, /npm refuses/],
  ])("warns of the name in %j %j", ([files, options, warning]) => {
    expect(describePackage(files, options).warnings).toEqual([expect.stringMatching(warning)]);
  });
});

test("licence files are found under their usual names", () => {
  const usual = [
    "COPYING.LESSER",
    "COPYRIGHT",
    "LICENSE-APACHE",
    "MIT-LICENSE.txt",
    "UNLICENSE",
    "licence.md",
  ];
  const files = Object.fromEntries(
    [...usual, "license.lua", "licenses/a", "notes.txt"].map((name) => [name, ""]),
  );
  expect(describePackage(files).documents).toEqual(usual);
  expect(describePackage({ "MIT-LICENSE.txt": "MIT License" }).metadata.license).toBe("MIT");
});

test("declarations come from the author's own, and from classes in any file", async () => {
  const folder = folderWith({
    "kit/init.lua": `require "kit.old" require "kit.cart" return { add = function() end }`,
    "kit/init.d.ts": `import type { Sum } from "./types/sum";
      export interface Pair<T> { left: T }
      declare const kit: { add(pair: Pair<number>): Sum };
      export default kit;`,
    "kit/types/sum.d.ts": "export type Sum = number;",
    "kit/old.lua": "return { size = 1 }",
    "kit/old.d.ts": "declare const old: { size: 1 }; \nexport = old;",
    "kit/cart.lua": `---@param item Item\n---@return Cart\nreturn function(item) end`,
    "kit/types/item.lua": `---@meta\n---@class Item\n---@field price Price\n\n---@class Cart\n---@field owner string`,
    "kit/types/more.lua": `---@meta\n---@alias Price number\n\n---@class Cart\nlocal Cart = {}\nfunction Cart:empty() end`,
  });
  const use = `
    const pair: Pair<number> = { left: 1 }, sum: number = kit.add(pair), one: 1 = old.size;
    const owner: string = cart({ price: 1 }).owner;
    cart({ price: 1 }).empty();
    // @ts-expect-error
    kit.add("a");
    // @ts-expect-error
    cart({ price: "1" });`;
  const { files } = await build(folder, "kit");
  const imports = `import type { Pair } from "kit"; import kit from "kit"; import old from "kit/old"; import cart from "kit/cart";`;
  const project = folderWith({
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`node_modules/kit/${name}`, text])),
    "use.mts": `${imports} import { size } from "kit/old"; const same: 1 = size; ${use}`,
    "use.cts": `${imports} ${use}`,
  });
  expect((await typeCheck(["use.mts", "use.cts"], project)).stdout).toBe("");
});
