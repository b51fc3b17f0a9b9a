// Opens the whole `math` library.

import type { State } from "../../state.ts";
import type { Table } from "../../tables/table.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";

export function openMath(state: State): Table {
  return install(state, "math", membersIn(state.version, "math", members));
}
