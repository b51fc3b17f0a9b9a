// Opens the whole `bit32` library.

import type { State } from "../../state.ts";
import type { Table } from "../../tables/table.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";

export function openBit32(state: State): Table {
  return install(state, "bit32", membersIn(state.version, "bit32", members));
}
