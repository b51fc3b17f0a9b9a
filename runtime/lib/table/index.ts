// Opens the whole `table` library.

import type { State } from "../../state.ts";
import type { Table } from "../../tables/table.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";

export function openTable(state: State): Table {
  return install(state, "table", membersIn(state.version, "table", members));
}
