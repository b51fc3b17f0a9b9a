// Opens the os library.

import type { State } from "../../state.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";

export function openOs(state: State): void {
  install(state, "os", members);
}
