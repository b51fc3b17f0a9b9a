// `moonlift ast`: prints the syntax tree of a file, with its scopes.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type Command, Option } from "commander";
import type { LuaVersion } from "../../../runtime/versions.ts";
import { analyseSource } from "../../analysis/scopes/scopes.ts";
import { withFile } from "../../files.ts";
import { dialectOf } from "../../syntax/dialect.ts";
import { sourceBytes } from "../../syntax/source.ts";
import { locateErrors } from "../../syntax/syntax-error.ts";
import { luaOption } from "../lua-option.ts";
import { describeChunk } from "./elements.ts";
import { treeLines } from "./formats.ts";

const batchLength = 1 << 16;

/** The tree of a big file is longer than a string can be, so it goes out as fast as it is taken. */
async function printLines(lines: Iterable<string>): Promise<void> {
  let batch = "";
  for (const line of lines) {
    batch += `${line}\n`;
    if (batch.length < batchLength) continue;
    if (!process.stdout.write(batch)) await once(process.stdout, "drain");
    batch = "";
  }
  process.stdout.write(batch);
}

function printTree(file: string, options: { lua: LuaVersion; format: "json" | "xml" }): Promise<void> {
  const contents = withFile("read", file, () => readFileSync(file));
  const bytes = sourceBytes(contents, file);
  const { chunk, scopes } = locateErrors(file, bytes, () => analyseSource(bytes, dialectOf(options.lua)));
  return printLines(treeLines(describeChunk(chunk, scopes), options.format));
}

export function addAstCommand(program: Command): void {
  program
    .command("ast")
    .description("print the syntax tree of a Lua file, with its scopes")
    .argument("<file>", "the Lua file")
    .addOption(luaOption())
    .addOption(
      new Option("--format <format>", "how to print the tree").choices(["json", "xml"]).default("json"),
    )
    .addHelpText("after", "\nExample:\n  moonlift ast main.lua --format xml")
    .action(printTree);
}
