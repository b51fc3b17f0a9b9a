// `moonlift passes`: prints what each of the compiler's passes finds in a file.

import { readFileSync } from "node:fs";
import { type Command, Option } from "commander";
import type { LuaVersion } from "../../runtime/versions.ts";
import { analyseModule } from "../compile.ts";
import { plan } from "../driver/driver.ts";
import { linkedModule } from "../driver/profiles.ts";
import { type PassName, passNames, reportPass } from "../driver/report.ts";
import { withFile } from "../files.ts";
import { examineProgram } from "../link/program/whole-program.ts";
import { luaOption } from "./lua-option.ts";

interface PassesOptions {
  lua: LuaVersion;
  pass?: PassName[];
  wholeProgram?: boolean;
}

function printPasses(file: string, { lua, pass = passNames, wholeProgram }: PassesOptions): void {
  const source = withFile("read", file, () => readFileSync(file));
  const module = analyseModule(source, { filename: file, lua });
  const knowledge = wholeProgram ? examineProgram([module]).profileOf(module) : {};
  const planned = plan(module.facts, linkedModule(module.facts.profile, knowledge));
  for (const name of passNames.filter((one) => pass.includes(one))) {
    const lines = reportPass(planned, name);
    process.stdout.write(
      `${name}\n${(lines.length > 0 ? lines : ["nothing"]).map((line) => `  ${line}\n`).join("")}`,
    );
  }
}

export function addPassesCommand(program: Command): void {
  program
    .command("passes")
    .description("print what each of the compiler's passes finds in a Lua file")
    .argument("<file>", "the Lua file")
    .addOption(luaOption())
    .addOption(new Option("--pass <names...>", "print only these passes").choices(passNames))
    .option("--whole-program", "take the file for all of a program, as `build` would")
    .addHelpText("after", "\nExample:\n  moonlift passes main.lua --pass flow numberForms")
    .action(printPasses);
}
