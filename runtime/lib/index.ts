// Opens the standard libraries of a state's dialect.

import type { State } from "../state.ts";
import * as uses from "../uses.ts";
import type { LuaVersion } from "../versions.ts";
import { openBase } from "./base/index.ts";
import { openBit } from "./bit/index.ts";
import { openBit32 } from "./bit32/index.ts";
import { openCoroutine } from "./coroutine/index.ts";
import { openDebug } from "./debug/index.ts";
import { openIo } from "./io/index.ts";
import { openJit } from "./jit/index.ts";
import { openMath } from "./math/index.ts";
import { openOs } from "./os/index.ts";
import { openPackage } from "./package/index.ts";
import { openString } from "./string/index.ts";
import { openTable } from "./table/index.ts";
import { openUtf8 } from "./utf8/index.ts";

/** Each library, with the dialects that have it where not all do. */
const libraries: Record<string, [open: ((state: State) => void) | false, dialects?: LuaVersion[]]> = {
  base: [openBase],
  package: [openPackage],
  coroutine: [openCoroutine],
  table: [openTable],
  io: [openIo],
  os: [openOs],
  string: [openString],
  math: [openMath],
  debug: [openDebug],
  utf8: [openUtf8, ["5.3", "5.4", "5.5"]],
  bit32: [uses.olderDialects && openBit32, ["5.2", "5.3"]],
  bit: [uses.luajit && openBit, ["jit"]],
  jit: [uses.luajit && openJit, ["jit"]],
};

/** Opens all of them, or those that are named. The base library is `base` or `_G`. */
export function openLibraries(state: State, names: readonly string[] = Object.keys(libraries)): void {
  for (const name of names) {
    const [open, dialects] = libraries[name === "_G" ? "base" : name];
    if (open && (dialects?.includes(state.version) ?? true)) open(state);
  }
}
