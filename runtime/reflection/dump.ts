// Dumped functions. A dump holds source, which is compiled again when it is loaded:
//
//     ESC "Moonlift" <format> <dialect> " " <length of the rest> "\n" <JSON>

import { nativeSite, type SiteInfo, shortSource } from "../calls/sites.ts";
import type { Isolated } from "../loading/compiler-contract.ts";
import { type LoadFailure, type LoadOptions, loadChunk } from "../loading/loader.ts";
import { current } from "../state.ts";
import type { LuaFunction, LuaValue } from "../values/values.ts";
import { type Closure, cell } from "./cells.ts";
import { inspect } from "./definitions.ts";

const signature = "\x1bMoonlift";
const format = "\x01";

interface Dump extends Isolated {
  /** The name of the chunk. A stripped dump has none. */
  source?: string;
}

/** Gives nothing if the function's source is not at hand. */
export function dumpFunction({ chunk, owner }: SiteInfo, strips: boolean): string | undefined {
  const isolated = inspect(chunk)?.isolate(owner);
  if (isolated === undefined) return undefined;
  const payload = JSON.stringify({
    ...isolated,
    source: strips || chunk.isStripped ? undefined : chunk.source,
  });
  return `${signature}${format}${current.state.version} ${payload.length}\n${payload}`;
}

/** The dump, or what is wrong with it. */
function decode(bytes: string): Dump | string {
  const { version } = current.state;
  if (bytes.startsWith("\x1bLua") || bytes.startsWith("\x1bLJ"))
    return "this is Lua bytecode, and Moonlift needs the source";
  if (!signature.startsWith(bytes.slice(0, signature.length))) return "not a binary chunk";
  const end = bytes.indexOf("\n");
  if (end < 0) return "truncated chunk";
  if (bytes[signature.length] !== format) return "made by another version of Moonlift";
  const [dialect, length] = bytes.slice(signature.length + 1, end).split(" ");
  if (dialect !== version) return `version mismatch: made for Lua ${dialect}`;
  if (bytes.length - end - 1 < Number(length)) return "truncated chunk";
  try {
    const dump: Dump = JSON.parse(bytes.slice(end + 1, end + 1 + Number(length)));
    const texts = [dump.text, dump.source ?? ""];
    const isSound =
      texts.every((text) => typeof text === "string" && !/[\u0100-\uffff]/.test(text)) &&
      [dump.line - 1, dump.depth].every((count) => count >>> 0 === count && count < 2 ** 28);
    return isSound ? dump : "corrupted chunk";
  } catch {
    return "corrupted chunk";
  }
}

/** The function gets fresh upvalues, of which the first is the environment. */
export function loadDump(
  bytes: string,
  chunkName: string,
  environment: LuaValue,
  options: LoadOptions,
): LuaFunction | LoadFailure {
  const refuse = (problem: string) => {
    const name = chunkName[0] === "\x1b" ? "binary string" : shortSource(chunkName.replace(/^[@=]?/, "="));
    return { message: `${name}: bad binary format (${problem})`, cause: undefined };
  };
  const dump = decode(bytes);
  if (typeof dump === "string") return refuse(dump);
  const { text, line, depth, source } = dump;
  const reflection = depth === 0 || options.reflection === "frames" ? options.reflection : "upvalues";
  const isStripped = source === undefined;
  const main = loadChunk("\n".repeat(line - 1) + text, source ?? "=?", environment, {
    reflection,
    isStripped,
  });
  if (typeof main !== "function" || depth === 0) return main;
  let func: Closure = main;
  for (let level = 0; level < depth; level++) {
    const inner = func(nativeSite);
    if (typeof inner !== "function") return refuse("corrupted chunk");
    func = inner;
  }
  const { edition, globals } = current.state;
  const cells = func.λup ?? [];
  const takesEnvironment =
    edition >= 5.3 || (edition === 5.2 && (cells.length === 1 || environment !== globals));
  func.λup = cells.map((_, index) => cell(index === 0 && takesEnvironment ? environment : undefined));
  return func;
}
