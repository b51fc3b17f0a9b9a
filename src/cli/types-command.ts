// `moonlift types`: writes the declarations of Lua files, so that `tsc` can run before any bundler has.

import { readFileSync } from "node:fs";
import type { Command } from "commander";
import type { LuaVersion } from "../../runtime/versions.ts";
import { analyseModule } from "../compile.ts";
import { CommandError, withFile } from "../files.ts";
import { moduleNameOf } from "../link/module-facts.ts";
import { writeDeclarations } from "../plugin/declaration-files.ts";
import { manifestOptions, packageFolderOf } from "../plugin/manifest-options.ts";
import { describeFailure } from "./failure.ts";
import { filesAt } from "./lua-files.ts";
import { luaOption } from "./lua-option.ts";

function declare(filename: string, chosen: LuaVersion | undefined): boolean {
  if (!filename.endsWith(".lua"))
    throw new CommandError(`cannot declare ${filename}: its name must end in .lua`);
  const source = withFile("read", filename, () => readFileSync(filename));
  const lua = chosen ?? manifestOptions(packageFolderOf(filename)).lua;
  const name = moduleNameOf(filename).replace(/^.*\./, "");
  return writeDeclarations(analyseModule(source, { filename, lua, name }), filename);
}

/** One broken file does not keep the others from their declarations. */
function declarePaths(paths: string[], { lua }: { lua: LuaVersion }, command: Command): void {
  const chosen = command.getOptionValueSource("lua") === "default" ? undefined : lua;
  const counts = { written: 0, current: 0 };
  for (const file of new Set(paths.flatMap(filesAt))) {
    try {
      counts[declare(file, chosen) ? "written" : "current"]++;
    } catch (error) {
      process.stderr.write(`moonlift: ${describeFailure(error)}\n`);
      process.exitCode = 1;
    }
  }
  process.stdout.write(`Declarations: ${counts.written} written, ${counts.current} up to date\n`);
}

export function addTypesCommand(program: Command): void {
  program
    .command("types")
    .description("write name.d.lua.ts beside each name.lua, for TypeScript that imports it")
    .argument("[paths...]", "files and folders", ["."])
    .addOption(luaOption())
    .addHelpText("after", "\nExample:\n  moonlift types src && tsc")
    .action(declarePaths);
}
