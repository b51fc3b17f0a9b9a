// Opens the whole `bit` library.

import type { State } from "../../state.ts";
import type { Table } from "../../tables/table.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";

export function openBit(state: State): Table {
  return install(state, "bit", membersIn(state.version, "bit", members));
}
