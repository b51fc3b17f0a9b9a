// Opens the base library.

import { readStacks } from "../../reflection/levels.ts";
import type { State } from "../../state.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";

export function openBase(state: State): void {
  readStacks(state);
  install(state, "_G", { ...membersIn(state.version, "_G", members), _VERSION: `Lua ${state.edition}` });
}
