// Opens the whole `string` library.

import { install } from "../../library.ts";
import type { State } from "../../state.ts";
import type { Table } from "../../table.ts";
import { membersIn } from "../catalog.ts";
import * as members from "./members.ts";

export function openString(state: State): Table {
  return install(state, "string", membersIn(state.version, "string", members));
}
