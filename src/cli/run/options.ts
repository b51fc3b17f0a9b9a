// Reads the options of `run`, which are those of `lua`: their order matters, and they end at the script.

import { type LuaVersion, luaVersions } from "../../../runtime/versions.ts";

export interface Inspection {
  host: string;
  port: number;
  /** Whether to wait for a debugger, and pause at the first statement. */
  waits: boolean;
}

export interface Invocation {
  lua: LuaVersion;
  /** The executable, then every argument. */
  words: string[];
  /** The script's place in `words`, if there is one. */
  scriptIndex?: number;
  /** `-e`, `-l` and `-W`, in their order. */
  steps: { option: "e" | "l" | "W"; value: string }[];
  reflects: boolean;
  interactive: boolean;
  showsVersion: boolean;
  ignoresEnvironment: boolean;
  inspection?: Inspection;
}

export class UsageError extends Error {}

function checkVersion(value: string): LuaVersion {
  const version = luaVersions.find((known) => known === value);
  if (version) return version;
  throw new UsageError(`unknown Lua version '${value}': expected one of ${luaVersions.join(", ")}`);
}

/** `--inspect[-brk][=[host:]port]`, as Node has it. */
function parseInspection(word: string): Inspection {
  const match = /^--inspect(-brk)?(?:=(?:\[?(.+?)\]?:)?(\d+))?$/.exec(word);
  const [, brk, host = "127.0.0.1", port = "9229"] = match ?? [];
  if (match && Number(port) < 2 ** 16) return { host, port: Number(port), waits: brk !== undefined };
  throw new UsageError(
    `bad option '${word}': expected --inspect[=[host:]port] or --inspect-brk[=[host:]port]`,
  );
}

export function parseInvocation(words: string[]): Invocation {
  const invocation: Invocation = {
    lua: "5.4",
    words,
    steps: [],
    reflects: false,
    interactive: false,
    showsVersion: false,
    ignoresEnvironment: false,
  };
  let index = 1;
  /** An option that steers LuaJIT's trace compiler, and so means nothing here. */
  let jitOption: string | undefined;
  const operandOf = (option: string, attached: string | undefined): string => {
    const value = attached ?? words[index++];
    if (value === undefined) throw new UsageError(`'${option}' needs argument`);
    return value;
  };
  while (words[index]?.startsWith("-") && words[index] !== "-") {
    const word = words[index++];
    if (word === "--") break;
    if (word === "--lua" || word.startsWith("--lua=")) {
      invocation.lua = checkVersion(operandOf("--lua", word === "--lua" ? undefined : word.slice(6)));
    } else if (word[1] === "e" || word[1] === "l") {
      invocation.steps.push({ option: word[1], value: operandOf(word, word.slice(2) || undefined) });
    } else if (word[1] === "j" || word[1] === "O") {
      if (word === "-j") operandOf(word, undefined);
      jitOption = word;
    } else if (word === "-W") invocation.steps.push({ option: "W", value: "" });
    else if (word === "--reflect") invocation.reflects = true;
    else if (word.startsWith("--inspect")) invocation.inspection = parseInspection(word);
    else if (word === "-i") invocation.interactive = true;
    else if (word === "-v") invocation.showsVersion = true;
    else if (word === "-E") invocation.ignoresEnvironment = true;
    else throw new UsageError(`unrecognized option '${word}' (see 'moonlift run --help')`);
  }
  if (jitOption && invocation.lua !== "jit")
    throw new UsageError(`unrecognized option '${jitOption}' (it is LuaJIT's: add --lua jit)`);
  if (index < words.length) invocation.scriptIndex = index;
  return invocation;
}
