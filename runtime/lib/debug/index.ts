// Opens the `debug` library.

import type { State } from "../../state.ts";
import * as uses from "../../uses.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as lasting from "./lasting-members.ts";
import { getfenv, setfenv } from "./members.ts";

const members = () => ({ ...lasting, ...(uses.olderDialects && { getfenv, setfenv }) });

export function openDebug(state: State): void {
  install(state, "debug", membersIn(state.version, "debug", members()));
}
