// The host for Node: real files, processes and environment.

import { closeSync, lstatSync, openSync, renameSync, rmdirSync, unlinkSync } from "node:fs";
import * as uses from "../uses.ts";
import { isAscii } from "./bytes.ts";
import type { Host, System } from "./host.ts";
import { refuse } from "./no-system.ts";
import { systemCall } from "./node-calls.ts";
import { processorClock } from "./node-clock.ts";
import { nodeConsole } from "./node-console.ts";
import { exit } from "./node-exit.ts";
import { NodeFile, openFile, StandardOutput } from "./node-file.ts";
import { execute, pipe } from "./node-process.ts";
import { Reader } from "./reader.ts";
import { copyNumber } from "./string-copies.ts";
import { attempt, SystemFailure } from "./system-failure.ts";
import { TextReader } from "./text-mode.ts";
import { flushAll } from "./writer.ts";

/** As in C, a name ends at its first zero byte. Only a buffer can hold bytes that are not UTF-8. */
export function toName(bytes: string): string | Buffer {
  const [name] = bytes.split("\0", 1);
  return isAscii(name) ? name : Buffer.from(name, "latin1");
}

export function toByteString(text: string): string {
  return isAscii(text) ? text : Buffer.from(text).toString("latin1");
}

/** The command must find in its files all that the program has written. */
function prepare(command: string): string {
  flushAll();
  return toName(command).toString();
}

function remove(name: string): void {
  const path = toName(name);
  systemCall(() => (lstatSync(path).isDirectory() ? rmdirSync(path) : unlinkSync(path)));
}

function createTemporary(): string {
  const folder = process.getBuiltinModule("node:os").tmpdir();
  for (let tries = 1; ; tries++) {
    const name = process
      .getBuiltinModule("node:path")
      .join(folder, `lua_${Math.random().toString(36).slice(2, 8)}`);
    const outcome = attempt(() => systemCall(() => closeSync(openSync(name, "wx", 0o600))));
    if (!(outcome instanceof SystemFailure)) return toByteString(name);
    if (tries === 10) throw outcome;
  }
}

function platformName(): System["platform"] {
  const names: Record<string, System["platform"]> = { linux: "Linux", darwin: "OSX", win32: "Windows" };
  return names[process.platform] ?? (process.platform.endsWith("bsd") ? "BSD" : "Other");
}

function nodeSystem({ stdout }: Host): System {
  const standard = [new NodeFile(0), new StandardOutput(1), new StandardOutput(2)];
  const platform = platformName();
  return {
    platform,
    stdin: new (platform === "Windows" ? TextReader : Reader)(() => {
      // A prompt must show before the program waits for its answer.
      attempt(() => stdout.flush());
      return standard[0].read();
    }),
    standardDevice: (descriptor) => standard[descriptor],
    open: uses.files ? (name, mode) => openFile(toName(name), mode) : refuse,
    remove: uses.files ? remove : refuse,
    rename: uses.files ? (from, to) => systemCall(() => renameSync(toName(from), toName(to))) : refuse,
    createTemporary: uses.files ? createTemporary : refuse,
    execute: uses.commands ? (command) => execute(prepare(command)) : refuse,
    pipe: uses.commands ? (command, mode) => pipe(prepare(command), mode) : refuse,
    variable(name) {
      // A runtime with permissions may refuse.
      const value = attempt(() => systemCall(() => process.env[toName(name).toString()]));
      return typeof value === "string" ? toByteString(value) : undefined;
    },
    clock: processorClock(),
    exit,
  };
}

let shared: Required<Host> | undefined;

export function nodeHost(): Required<Host> {
  shared ??= {
    ...nodeConsole(),
    system: nodeSystem(nodeConsole()),
    copyNumber: uses.rareFormats ? copyNumber : refuse,
  };
  return shared;
}
