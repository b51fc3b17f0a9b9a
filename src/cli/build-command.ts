// `moonlift build`: a Lua library or script to an npm package.

import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { type Command, InvalidArgumentError, Option } from "commander";
import { uninterrupted } from "../files.ts";
import type { BuildOptions } from "../package/build.ts";
import { Inputs } from "../package/inputs.ts";
import { isPackageName, isVersion } from "../package/npm-names.ts";
import { type OutputFile, writePackage } from "../package/output.ts";
import { describeFailure } from "./failure.ts";
import { luaOption } from "./lua-option.ts";

type Options = BuildOptions & { output: string; watch?: boolean; sizes?: boolean };

const pollMilliseconds = 100;
/** Of a package with more files than this, only the leading ones are listed. */
const mostListed = 30;

function describeFiles(folder: string, all: OutputFile[]): string {
  const isMinor = ({ name }: OutputFile) =>
    all.length > mostListed && /^(?!(index|bin)\.).*\.(c?[jt]s|map)$/.test(name);
  const files = all.filter((file) => !isMinor(file));
  const kilobytes = (bytes: number) => `${(bytes / 1000).toFixed(1).padStart(7)} kB`;
  const width = Math.max(...files.map(({ name }) => join(folder, name).length));
  const lines = files.map(({ name, content }) => {
    const packed = name.endsWith(".js") ? `${kilobytes(gzipSync(content).length)} gzipped` : "";
    return `${join(folder, name).padEnd(width)} ${kilobytes(Buffer.byteLength(content))} ${packed}`.trimEnd();
  });
  const minor = all.filter(isMinor);
  const size = minor.reduce((sum, { content }) => sum + Buffer.byteLength(content), 0);
  const rest = `${`and ${minor.length} more files`.padEnd(width)} ${kilobytes(size)}`;
  return [...lines, ...(minor.length > 0 ? [rest] : [])].join("\n");
}

async function buildOnce(target: string, options: Options, inputs: Inputs): Promise<void> {
  // The other commands start sooner without esbuild.
  const { buildPackage } = await import("../package/build.ts");
  const { name, files, warnings, compilerNote } = await buildPackage(target, options, inputs);
  const written = await uninterrupted(() => writePackage(options.output, files));
  console.log(describeFiles(options.output, written));
  if (options.sizes) console.log((await import("../package/sizes.ts")).describeSizes(files));
  for (const warning of warnings) console.error(`moonlift: warning: ${describeFailure(warning)}`);
  if (compilerNote) console.log(`note: ${describeFailure(compilerNote)}`);
  console.log(`Built ${name} in ${options.output}`);
}

async function watch(target: string, options: Options): Promise<never> {
  for (;;) {
    const inputs = new Inputs();
    await buildOnce(target, options, inputs).catch((error) =>
      console.error(`moonlift: ${describeFailure(error)}`),
    );
    console.log("Watching for changes");
    do await setTimeout(pollMilliseconds);
    while (!inputs.haveChanged());
  }
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectAlias(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, file] = /^([^=]+)=(.+)$/s.exec(value) ?? [];
  if (name === undefined)
    throw new InvalidArgumentError("Expected MODULE=FILE, as in socket=shims/socket.js.");
  return { ...earlier, [name]: file };
}

function checked(isValid: (value: string) => boolean, advice: string): (value: string) => string {
  return (value) => {
    if (!isValid(value)) throw new InvalidArgumentError(advice);
    return value;
  };
}

export function addBuildCommand(program: Command): void {
  program
    .command("build")
    .description("build an npm package from a Lua library or script")
    .argument("<entry>", "a Lua file, a rockspec, or a folder with one of them")
    .option("-o, --output <folder>", "where to write the package", "dist")
    .option(
      "--name <name>",
      "the package's name (default: from package.json, the rockspec or the entry)",
      checked(isPackageName, "npm takes lower-case letters, digits and . _ -, after an optional @scope/."),
    )
    .option(
      "--package-version <version>",
      "the package's version (default: from package.json or the rockspec, or 0.0.0)",
      checked(isVersion, "Expected a version such as 1.2.0."),
    )
    .option("--path <folder>", "also look for modules here (repeatable)", collect)
    .option("--include <module>", "add a module whose name is computed; * is any text (repeatable)", collect)
    .option("--exclude <module>", "leave out a module or a command; * is any text (repeatable)", collect)
    .option("--tree <folder>", "where LuaRocks has installed the dependencies (default: lua_modules)")
    .option(
      "--alias <module=file>",
      "replace a module with a Lua or JavaScript file (repeatable)",
      collectAlias,
    )
    .option("--bin", "make a command of a script, or build only a rockspec's commands")
    .addOption(
      new Option("--objects <rule>", "whether Lua gets plain objects as copies or by reference").choices([
        "copy",
        "live",
      ]),
    )
    .option("--minify", "make the JavaScript small")
    .option("--sizes", "list what each Lua file and each part of the runtime costs")
    .option("--watch", "build again whenever a source changes")
    .option("--reflect", "let the debug library see locals and upvalues, and call hooks")
    .addOption(luaOption().default(undefined))
    .addHelpText(
      "after",
      `
Without --lua the dialect is 5.4, or the nearest that the rockspec's dependencies allow.

Examples:
  moonlift build .
  moonlift build json.lua -o dist --name @me/json
  moonlift build shop -o dist --include "shop.plugins.*" --alias socket=shims/socket.js
  moonlift build greet.lua -o dist --bin`,
    )
    .action((target: string, options: Options) =>
      options.watch ? watch(target, options) : buildOnce(target, options, new Inputs()),
    );
}
