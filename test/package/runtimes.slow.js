// A built package loads and works in Jest, Bun, Deno, workerd and an edge runtime.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { folderWith, moonlift } from "../support/moonlift.js";
import { contentsOf, node, pack, projectUsing, run } from "../support/packages.js";
import { findProgram } from "../support/programs.js";

const results = `[probe.greet("zoë"), probe.report(), probe.failures(), text.exclaim("a")].join("|")`;
const expected = "hello ZOë!|true true false|nil,string nil,string nil,string nil,string nil,nil|a!";
const imports = `import probe from "probe"; import text from "probe/text";`;

const files = {
  "both.mjs": `${imports}
    import { createRequire } from "node:module";
    console.log(${results}, createRequire(import.meta.url)("probe").calls);`,
  "required.cjs": `const probe = require("probe"), text = require("probe/text"); console.log(${results});`,
  "probe.test.js": `const probe = require("probe"), text = require("probe/text");
    test("works", () => expect(${results}).toBe(${JSON.stringify(expected)}));
    test("throws", () => expect(probe.fail).toThrow(/init\\.lua:\\d+: on purpose/));`,
  "worker.mjs": `${imports} export default { test() { console.log(${results}); } };`,
  // As in Next.js, every function of this process throws.
  "edge.mjs": `const { log } = console, refuse = () => { throw new Error("not supported at the edge"); };
    log("starting");
    const real = process;
    globalThis.process = new Proxy({ env: {} }, {
      get: (own, key) => own[key] ?? (typeof real[key] === "function" ? refuse : undefined),
    });
    (await import("./worker.mjs")).default.test();`,
};

let project;

beforeAll(async () => {
  const out = join(folderWith(), "out");
  const source = fileURLToPath(new URL("probe", import.meta.url));
  expect(await moonlift(["build", source, "-o", out])).toMatchObject({ status: 0 });
  project = await projectUsing(await pack(out), files);
});

test("Jest requires it with no configuration", async () => {
  const { status, stderr } = await run(findProgram("jest"), ["--no-cache"], project);
  expect([status, stderr]).toEqual([0, expect.stringContaining("2 passed")]);
});

test("its CommonJS needs no require of an ES module", async () => {
  const { stdout } = await node(["--no-experimental-require-module", "required.cjs"], project);
  expect(stdout).toBe(`printed é\n${expected}\n`);
});

test.for([
  ["node", []],
  ["bun", ["--no-install"]],
  ["deno", ["run", "--no-prompt", "--cached-only"]],
])("%s has one state for import and require", async ([name, words]) => {
  const result = await run(
    name === "node" ? process.execPath : findProgram(name),
    [...words, "both.mjs"],
    project,
  );
  expect(result).toEqual({ stdout: `printed é\n${expected} 1\n`, stderr: "", status: 0 });
});

test("an edge runtime is not taken for Node, and its bundler sees no use of Node's process", async () => {
  const scripts = Object.entries(contentsOf(join(project, "node_modules/probe"))).filter(([name]) =>
    name.endsWith(".js"),
  );
  expect(scripts.flatMap(([, code]) => code.match(/(?<![-./\w])process\??\.(?!env)\w+/g) ?? [])).toEqual([]);
  expect((await node(["edge.mjs"], project)).stdout).toBe(`starting\nprinted é\n${expected}\n`);
});

test.for([
  ["2024-01-01", ""],
  ["2024-12-01", '"nodejs_compat"'],
  ["2025-10-01", '"nodejs_compat"'],
])("workerd of %s [%s] has no files", async ([date, flags]) => {
  buildSync({
    absWorkingDir: project,
    entryPoints: ["worker.mjs"],
    bundle: true,
    format: "esm",
    outfile: "worker.js",
  });
  const worker = `(modules = [(name = "worker.js", esModule = embed "worker.js")],
    compatibilityDate = "${date}", compatibilityFlags = [${flags}])`;
  writeFileSync(
    join(project, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = ${worker})]);`,
  );
  const { stdout, stderr, status } = await run(findProgram("workerd"), ["test", "config.capnp"], project);
  expect([status, stdout + stderr]).toEqual([0, expect.stringContaining(`printed é\n${expected}\n`)]);
});
