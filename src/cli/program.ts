// The commands, their help, and the exit status of each kind of failure.

import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { addAstCommand } from "./ast/command.ts";
import { addBuildCommand } from "./build-command.ts";
import { addCheckCommand } from "./check-command.ts";
import { addCompileCommand } from "./compile-command.ts";
import { describeFailure } from "./failure.ts";
import { luaOption } from "./lua-option.ts";
import { addPassesCommand } from "./passes-command.ts";
import { addTypesCommand } from "./types-command.ts";

/** Only for the help: `main.ts` hands a script to `run/command.ts` before this module is loaded. */
function describeRunCommand(program: Command): void {
  program
    .command("run")
    .summary("run a script, as `lua` does; the word `run` may be left out")
    .description("Run a script, as `lua` does. Without one, read standard input or start the REPL.")
    .argument("[script]", "the file to run, or - for standard input")
    .argument("[args...]", "what the script gets as `...` and `arg`")
    .addOption(luaOption())
    .option("--reflect", "let the debug library reach all locals and upvalues, and call hooks (slower)")
    .option("-e <code>", "run a string of Lua")
    .option("-l <[name=]module>", "require a module into a global")
    .option("-i", "start the REPL after the script")
    .option("-v", "show the version")
    .option("-E", "ignore LUA_INIT, LUA_PATH and LUA_CPATH")
    .option("-W", "turn warnings on")
    .option("-j <command>", "with --lua jit: ignored, as is -O")
    .option("--inspect[=[host:]port]", "let a debugger attach, by default at 127.0.0.1:9229")
    .option("--inspect-brk[=[host:]port]", "wait for a debugger, and pause at the first statement")
    .addHelpText(
      "after",
      "\nExamples:\n  moonlift script.lua input.txt\n  moonlift run --lua 5.1 -e 'print(_VERSION)'",
    );
}

function createProgram(): Command {
  const { description, version } = createRequire(import.meta.url)("moonlift/package.json");
  const program = new Command("moonlift").description(description).version(version).exitOverride();
  program.showSuggestionAfterError(false).configureOutput({
    outputError: (message, write) => write(message.replace(/^error:/, "moonlift:")),
  });
  describeRunCommand(program);
  addCompileCommand(program);
  addBuildCommand(program);
  addCheckCommand(program);
  addTypesCommand(program);
  addAstCommand(program);
  addPassesCommand(program);
  return program.addHelpText(
    "after",
    `
Examples:
  moonlift script.lua input.txt
  moonlift compile json.lua -o json.js
  moonlift build src/init.lua -o package
  moonlift check src
  moonlift ast script.lua --format xml`,
  );
}

export async function runProgram(words: string[]): Promise<void> {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
    process.exit();
  });
  try {
    await createProgram().parseAsync(words, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else {
      process.stderr.write(`moonlift: ${describeFailure(error)}\n`);
      process.exitCode = 1;
    }
  }
}
