// Each page here shows Lua beside what it becomes, so that a change to the output is seen in review.
// `npx vitest run test/snapshots --update` writes the JavaScript anew.

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { emitted } from "../support/emitted.js";

const pages = readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".md"));

test.for(pages)("%s", async (name) => {
  const [written] = readFileSync(new URL(name, import.meta.url), "utf8").split("```js\n");
  const source = /```lua\n(.*?)```/s.exec(written)[1];
  const options = {
    lua: /\bin Lua (5\.\d)/.exec(written)?.[1],
    isWhole: !written.includes("Compiled alone"),
  };
  await expect(`${written}\`\`\`js\n${emitted(source, options)}\`\`\`\n`).toMatchFileSnapshot(name);
});
