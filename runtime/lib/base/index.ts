// Opens the base library.

import { readStacks } from "../../reflection/levels.ts";
import type { State } from "../../state.ts";
import * as uses from "../../uses.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as lasting from "./lasting-members.ts";
import { gcinfo, getfenv, loadstring, module, newproxy, setfenv, unpack } from "./members.ts";

const members = () => ({
  ...lasting,
  ...(uses.olderDialects && { gcinfo, getfenv, loadstring, module, newproxy, setfenv, unpack }),
});

export function openBase(state: State): void {
  readStacks(state);
  install(state, "_G", { ...membersIn(state.version, "_G", members()), _VERSION: `Lua ${state.edition}` });
}
