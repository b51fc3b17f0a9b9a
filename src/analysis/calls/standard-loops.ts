// Finds the loops that are certain to be over the standard `pairs` or `ipairs`.

import type * as Lua from "../../syntax/ast.ts";
import type { Profile } from "../profile.ts";

export interface StandardLoop {
  /** `items` are those of `ipairs`, whose keys count from 1. */
  over: "entries" | "items";
  call: Lua.Call;
}

export function standardLoopOf(
  { values }: Lua.GenericFor,
  { profile, dialect }: { profile: Profile; dialect: { edition: number } },
): StandardLoop | undefined {
  const [call] = values;
  if (values.length > 1 || call.type !== "Call" || call.arguments.length !== 1) return undefined;
  const name = profile.standardFunctionAt?.(call.callee);
  if (name === "pairs") return { over: "entries", call };
  const hasMetamethod = dialect.edition === 5.2 || dialect.edition === 5.3;
  return name === "ipairs" && !hasMetamethod ? { over: "items", call } : undefined;
}
