// Opens the whole `table` library.

import type { State } from "../../state.ts";
import type { Table } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as lasting from "./lasting-members.ts";
import { foreach, foreachi, getn, maxn, setn } from "./members.ts";

const members = () => ({ ...lasting, ...(uses.olderDialects && { foreach, foreachi, getn, maxn, setn }) });

export function openTable(state: State): Table {
  return install(state, "table", membersIn(state.version, "table", members()));
}
