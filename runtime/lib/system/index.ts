// The clocks and the sleep of the module `system`, LuaSystem.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { attempt } from "../../host/system-failure.ts";
import { current, type State } from "../../state.ts";
import type { Table } from "../../tables/table.ts";
import { none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { nativeTable, offerModules } from "../c/support.ts";

function gettime(): Results {
  return current.state.float(Date.now() / 1000);
}

function monotime(): Results {
  return current.state.float(performance.now() / 1000);
}

function sleep(site: Site): Results {
  const seconds = new Arguments("system.sleep", arguments).double(1);
  if (!(seconds > 0)) return none;
  const { host } = current.state;
  const posix = host?.system?.posix ?? fail(site, "cannot sleep: this host has no way to block");
  attempt(() => host.stdout.flush());
  posix.sleep(seconds);
  return none;
}

function openSystem(state: State): Table {
  return nativeTable(state, "system", { _VERSION: "LuaSystem 0.2.1", gettime, monotime, sleep });
}

/** The rock's own Lua files, where they are installed, require `system.core`. */
export function offerSystem(state: State): void {
  offerModules(state, { system: openSystem, "system.core": openSystem });
}
