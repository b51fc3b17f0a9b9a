// Turns strings and files into functions, for `load`, `require` and the stand-alone interpreter.

import { describeSite, nativeSite } from "../../calls/sites.ts";
import { systemOf } from "../../host/no-system.ts";
import { Reader } from "../../host/reader.ts";
import { attempt, SystemFailure } from "../../host/system-failure.ts";
import type { LoadFailure } from "../../loading/loader.ts";
import { loadLazily } from "../../loading/postponing.ts";
import { loadDump } from "../../reflection/dump.ts";
import { current } from "../../state.ts";
import * as uses from "../../uses.ts";
import type { LuaFunction, LuaValue } from "../../values/values.ts";

/** A failure to compile keeps the text, so that its place can be shown. */
export type Loaded = LuaFunction | (LoadFailure & { text?: string; chunkName?: string });

function refusal(message: string): LoadFailure {
  return { message, cause: undefined };
}

export function kindOf(chunk: string): "binary" | "text" {
  return chunk[0] === "\x1b" ? "binary" : "text";
}

export function loadText(
  text: string,
  chunkName: string,
  environment: LuaValue,
  mode = "bt",
  site = nativeSite,
): Loaded {
  const kind = kindOf(text);
  if (!mode.includes(kind[0])) {
    if (current.state.version === "jit") return refusal("attempt to load chunk with wrong mode");
    return refusal(`attempt to load a ${kind} chunk (mode is '${mode}')`);
  }
  // A string that a chunk loads can be reflected on as far as that chunk can.
  const inherited = describeSite(site)?.chunk.reflection;
  const options = { reflection: inherited === "environment" ? undefined : inherited };
  if (kind === "binary") return loadDump(text, chunkName, environment, options);
  const loaded = loadLazily(text, chunkName, environment, options);
  return typeof loaded === "function" ? loaded : { ...loaded, text, chunkName };
}

/** Reads standard input when there is no name. */
function readWhole(name: string | undefined): string | LoadFailure {
  const system = systemOf(current.state.host);
  const device = name === undefined ? undefined : attempt(() => system.open(name, "r"));
  if (device instanceof SystemFailure) return refusal(`cannot open ${name}: ${device.message}`);
  const bytes = attempt(() => (device ? new Reader(() => device.read()) : system.stdin).take(Infinity));
  device?.close();
  // 5.5 gives no reason.
  if (uses.lua55 && current.state.edition >= 5.5 && bytes instanceof SystemFailure)
    return refusal(`cannot read ${name ?? "stdin"}`);
  return bytes instanceof SystemFailure ? refusal(`cannot read ${name ?? "stdin"}: ${bytes.message}`) : bytes;
}

export function loadFile(name: string | undefined, environment: LuaValue, mode = "bt"): Loaded {
  const bytes = readWhole(name);
  if (typeof bytes !== "string") return bytes;
  const chunkName = name === undefined ? "=stdin" : `@${name}`;
  const start = /^(?:\xef\xbb\xbf)?(?:#[^\n]*\n)?/.exec(bytes)?.[0].length ?? 0;
  if (bytes[start] === "\x1b") return loadText(bytes.slice(start), chunkName, environment, mode);
  let text: string;
  try {
    text = current.state.compiler?.decode(bytes) ?? bytes;
  } catch (thrown) {
    if (thrown instanceof RangeError) throw thrown;
    return refusal(`${chunkName.slice(1)}: ${(thrown as Error).message}`);
  }
  return loadText(text, chunkName, environment, mode);
}
