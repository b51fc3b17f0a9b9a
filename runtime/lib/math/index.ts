// Opens the whole `math` library.

import { install } from "../../library.ts";
import type { State } from "../../state.ts";
import type { Table } from "../../table.ts";
import { membersIn } from "../catalog.ts";
import * as members from "./members.ts";

export function openMath(state: State): Table {
  return install(state, "math", membersIn(state.version, "math", members));
}
