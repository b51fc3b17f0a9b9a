// Opens the io library.

import type { State } from "../../state.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";
import { standardFiles } from "./standard.ts";

export function openIo(state: State): void {
  install(state, "io", { ...members, ...standardFiles(state) });
}
