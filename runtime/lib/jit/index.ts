// Opens LuaJIT's `jit` table and its built-in modules. There is no trace compiler here to control.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { systemOf } from "../../host/no-system.ts";
import { sizes } from "../../limits/budget.ts";
import { current, type State } from "../../state.ts";
import { rawSet } from "../../tables/raw-access.ts";
import { record, Table } from "../../tables/table.ts";
import { nextKey } from "../../tables/traversal.ts";
import * as uses from "../../uses.ts";
import { none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { openBuffer } from "../buffer/index.ts";
import { install } from "../library.ts";
import { preloadTable } from "../package/require.ts";

const noFfi =
  "module 'ffi' is not supported: Moonlift cannot call C. " +
  "If a library asks for it only because it has found 'jit', use --lua 5.1, which has no 'jit'";

function ignore(): Results {
  return none;
}

function newTable(_site: Site): Results {
  const args = new Arguments("table.new", arguments);
  args.integer(1);
  args.integer(2);
  current.state.budget?.allocate(sizes.table);
  return new Table();
}

function clearTable(_site: Site): Results {
  const table = new Arguments("table.clear", arguments).table(1);
  for (let key = nextKey(table, undefined); key !== undefined; key = nextKey(table, key)) {
    rawSet(table, key, undefined);
  }
  return none;
}

export function openJit(state: State): void {
  const opt = record({ start: ignore });
  install(state, "jit", {
    version: "LuaJIT 2.1.0-beta3",
    version_num: 20100,
    os: systemOf(state.host).platform,
    arch: "js",
    status: () => false,
    on: ignore,
    off: ignore,
    flush: ignore,
    attach: ignore,
    opt,
  });
  rawSet(state.loaded, "jit.opt", opt);
  Object.assign(preloadTable(state), {
    ffi(site: Site) {
      // Each attempt should give this reason, and not that an earlier one has failed.
      rawSet(state.loaded, "ffi", undefined);
      return fail(site, noFfi);
    },
    ...(uses.stringBuffers && { "string.buffer": () => openBuffer(state) }),
    "table.new": () => install(state, "table", { new: newTable }) && newTable,
    "table.clear": () => install(state, "table", { clear: clearTable }) && clearTable,
  });
}
