// Numbers to text and back, in the running dialect.

import { current } from "./state.ts";
import type { LuaNumber } from "./values.ts";

export function numberToString(value: LuaNumber): string {
  return String(value.valueOf());
}

export function parseNumber(text: string): LuaNumber | undefined {
  return /^\s*-?\d+\s*$/.test(text)
    ? Number(text)
    : Number.isNaN(+text)
      ? undefined
      : current.state.float(+text);
}
