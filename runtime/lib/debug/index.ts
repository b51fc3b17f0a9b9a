// Opens the `debug` library.

import type { State } from "../../state.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";

export function openDebug(state: State): void {
  install(state, "debug", membersIn(state.version, "debug", members));
}
