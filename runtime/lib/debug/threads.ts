// The optional thread with which the arguments of several debug functions start.

import { Coroutine } from "../../coroutines/coroutine.ts";
import type { Inquiry } from "../../reflection/levels.ts";
import { current } from "../../state.ts";
import type { Arguments } from "../arguments.ts";
import { mainThread } from "../coroutine/lifecycle.ts";

/** The thread that is asked about, and the position of the argument after it. */
export function inquiryFrom(args: Arguments): [inquiry: Inquiry, next: number] {
  const { site } = args;
  const value = args.get(1);
  if (!(value instanceof Coroutine)) return [{ site, coroutine: current.coroutine }, 1];
  const isMain = current.state.edition >= 5.2 && value === mainThread();
  return [{ site, coroutine: isMain ? undefined : value }, 2];
}
