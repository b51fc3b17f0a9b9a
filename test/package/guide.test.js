// The examples in docs/publishing.md do what it says.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith, moonlift } from "../support/moonlift.js";
import { node, run } from "../support/packages.js";

const guide = readFileSync(new URL("../../docs/publishing.md", import.meta.url), "utf8");
const blocks = (language) =>
  [...guide.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, code]) => code);
const named = (code) => [/^\W+ (.*)/.exec(code)[1], code];

test("the guide's library builds, installs and prints what the comments say", async () => {
  const programs = blocks("js").map(named);
  const cwd = folderWith({
    "package.json": "{}",
    ...Object.fromEntries([...blocks("lua").map(named), ...programs]),
  });
  for (const line of blocks("sh")[0].trim().split("\n")) {
    const [command, ...words] = line.split(" ");
    const result =
      command === "npm" ? await run("npm", [...words, "--offline"], cwd) : await moonlift(words, { cwd });
    expect(result.status, result.stderr).toBe(0);
  }
  expect(programs).toHaveLength(2);
  for (const [name, code] of programs) {
    expect((await node([name], cwd)).stdout).toBe(/; \/\/ (.*\n)/.exec(code)[1]);
  }
});
