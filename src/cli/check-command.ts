// `moonlift check`: reports the findings in files and folders, for people or for editors.

import { readFileSync, realpathSync, statSync } from "node:fs";
import { styleText } from "node:util";
import { type Command, Option } from "commander";
import type { LuaVersion } from "../../runtime/versions.ts";
import { type CheckedFile, check } from "../check/check.ts";
import type { Finding } from "../check/finding.ts";
import { withFile } from "../files.ts";
import { printable } from "../syntax/frame.ts";
import { filesAt } from "./lua-files.ts";
import { luaOption } from "./lua-option.ts";

/** A file that is named twice is read once: its functions would otherwise have two definitions. */
function readFiles(paths: string[]): CheckedFile[] {
  const files = new Map<string, CheckedFile>();
  for (const filename of paths.flatMap(filesAt)) {
    const source = withFile("read", filename, () => readFileSync(filename));
    const identity = statSync(filename).isFile() ? realpathSync(filename) : filename;
    if (!files.has(identity)) files.set(identity, { filename, source });
  }
  return [...files.values()];
}

/** `styleText` leaves the text plain unless the output is a terminal that wants colour. */
function describeFinding({ filename, line, column, code, message, hint, frame }: Finding): string {
  const colour = code === "unused-local" ? "yellow" : "red";
  const place = styleText("bold", `${printable(filename)}:${line}:${column}:`);
  return [
    `${place} ${styleText(colour, message)} ${styleText("dim", `[${code}]`)}`,
    frame.replace(/(?<!\^)\^+$/, (carets) => styleText(colour, carets)),
    hint && `${styleText("cyan", "hint:")} ${hint}`,
  ]
    .filter(Boolean)
    .join("\n");
}

function report(findings: Finding[], fileCount: number): string {
  const counted = (count: number, noun: string) => `${count || "No"} ${noun}${count === 1 ? "" : "s"}`;
  const summary = `${counted(findings.length, "finding")} in ${counted(fileCount, "file")}`;
  return [...findings.map(describeFinding), summary].join("\n\n");
}

function checkPaths(paths: string[], options: { lua: LuaVersion; format: string; globals?: string[] }): void {
  const files = readFiles(paths);
  const findings = check(files, { lua: options.lua, globals: options.globals });
  const text = options.format === "json" ? JSON.stringify(findings, null, 2) : report(findings, files.length);
  if (findings.length > 0) process.exitCode = 1;
  process.stdout.write(`${text}\n`);
}

export function addCheckCommand(program: Command): void {
  const addNames = (text: string, earlier: string[] = []) => [...earlier, ...text.split(/[\s,]+/)];
  program
    .command("check")
    .description("find mistakes in Lua files without running them")
    .argument("<paths...>", "files and folders, which are checked as one program")
    .addOption(luaOption())
    .option("--globals <names>", "the globals that the host defines, separated by commas", addNames)
    .addOption(
      new Option("--format <format>", "how to print the findings").choices(["text", "json"]).default("text"),
    )
    .addHelpText(
      "after",
      "\nThe comment `-- moonlift: ignore` silences a line.\n\nExample:\n  moonlift check src main.lua --globals love,vim",
    )
    .action(checkPaths);
}
