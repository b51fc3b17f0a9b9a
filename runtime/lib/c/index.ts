// Offers every built-in C module, for a program whose requires are not known before it runs.

import type { State } from "../../state.ts";
import { offerCjson } from "../cjson/index.ts";
import { offerLfs } from "../lfs/index.ts";
import { offerLpeg } from "../lpeg/index.ts";
import { offerRe } from "../re/index.ts";
import { offerSystem } from "../system/index.ts";
import { offerTerm } from "../term/index.ts";

export function offerCModules(state: State): void {
  for (const offer of [offerLfs, offerLpeg, offerRe, offerCjson, offerSystem, offerTerm]) offer(state);
}
