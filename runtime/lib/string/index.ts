// Opens the whole `string` library.

import type { State } from "../../state.ts";
import type { Table } from "../../tables/table.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";

export function openString(state: State): Table {
  return install(state, "string", membersIn(state.version, "string", members));
}
