// `moonlift compile`: one Lua file to one ES module and its source map.

import { readFileSync, statSync } from "node:fs";
import { basename, dirname, relative, sep } from "node:path";
import type { Command } from "commander";
import type { LuaVersion } from "../../runtime/versions.ts";
import { compile } from "../compile.ts";
import { sourceUrl } from "../emit/source-map.ts";
import { CommandError, withFile, writeAtomically } from "../files.ts";
import { luaOption } from "./lua-option.ts";

function checkOutput(file: string, output: string): void {
  const target = withFile("write", output, () => statSync(output, { throwIfNoEntry: false }));
  if (target === undefined) return;
  if (!target.isFile()) throw new CommandError(`cannot write ${output}: it is not a regular file`);
  const source = statSync(file);
  if (source.ino === target.ino && source.dev === target.dev) {
    throw new CommandError(`cannot write ${output}: it is the file being compiled`);
  }
}

function compileFile(file: string, options: { output?: string; lua: LuaVersion; reflect?: boolean }): void {
  const output = options.output ?? `${file.replace(/\.lua$/i, "")}.js`;
  const source = withFile("read", file, () => readFileSync(file));
  const { code, map } = compile(source, { filename: file, lua: options.lua, reflect: options.reflect });
  checkOutput(file, output);
  const sources = [sourceUrl(relative(dirname(output), file).split(sep).join("/"))];
  writeAtomically([
    [output, `${code.trimEnd()}\n//# sourceMappingURL=${encodeURIComponent(basename(output))}.map\n`],
    [`${output}.map`, JSON.stringify({ ...map, file: basename(output), sources })],
  ]);
}

export function addCompileCommand(program: Command): void {
  program
    .command("compile")
    .description("compile a Lua file to an ES module with a source map")
    .argument("<file>", "the Lua file")
    .option("-o, --output <file>", "the ES module to write (default: the Lua file's name with .js)")
    .addOption(luaOption())
    .option("--reflect", "let the debug library reach all locals and upvalues, and call hooks (slower)")
    .addHelpText("after", "\nExample:\n  moonlift compile json.lua -o dist/json.mjs")
    .action(compileFile);
}
