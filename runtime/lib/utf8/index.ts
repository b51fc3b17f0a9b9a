// Opens the whole `utf8` library.

import type { State } from "../../state.ts";
import type { Table } from "../../tables/table.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";

export function openUtf8(state: State): Table {
  const charpattern = state.edition < 5.4 ? members.charpattern.replace("\xFD", "\xF4") : members.charpattern;
  return install(state, "utf8", membersIn(state.version, "utf8", { ...members, charpattern }));
}
