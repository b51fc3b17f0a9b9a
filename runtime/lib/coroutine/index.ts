// Opens the coroutine library.

import type { State } from "../../state.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";

export function openCoroutine(state: State): void {
  install(state, "coroutine", membersIn(state.version, "coroutine", members));
}
