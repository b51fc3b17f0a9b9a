// The `..` operator.

import type { Site } from "../calls/sites.ts";
import { numberToString } from "../values/number-text.ts";
import { isNumber, type LuaValue } from "../values/values.ts";
import { applyMetamethod } from "./arithmetic.ts";

/** A string, or the text of a number. */
export function toText(value: LuaValue): string | undefined {
  if (typeof value === "string") return value;
  return isNumber(value) ? numberToString(value) : undefined;
}

/** `+=` keeps a tree of every piece, many times the size of the text, until reading it flattens it. */
export function flattened(text: string): string {
  return text.charCodeAt(0) >= 0 ? text : "";
}

function isText(value: LuaValue): boolean {
  return typeof value === "string" || isNumber(value);
}

export function concat(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  return typeof left === "string" && typeof right === "string"
    ? left + right
    : concatOthers(site, left, right);
}

function concatOthers(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (isText(left) && isText(right)) return (toText(left) as string) + (toText(right) as string);
  return applyMetamethod(site, left, right, "__concat", "concatenate", isText);
}
