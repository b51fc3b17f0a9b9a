// The `..` operator.

import type { Site } from "../calls/sites.ts";
import { andThen } from "../coroutines/suspension.ts";
import { byteAt } from "../engine/string-access.ts";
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
  return byteAt(text, 0) >= 0 ? text : "";
}

function isText(value: LuaValue): boolean {
  return typeof value === "string" || isNumber(value);
}

export function concat(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  return typeof left === "string" && typeof right === "string"
    ? left + right
    : concatOthers(site, left, right);
}

/** `position` is that of the left operand in its chain. */
function concatOthers(site: Site, left: LuaValue, right: LuaValue, position = 0): LuaValue {
  if (isText(left) && isText(right)) return (toText(left) as string) + (toText(right) as string);
  return applyMetamethod(site, left, right, "__concat", "concatenate", isText, position);
}

/** `a .. b .. c`, which Lua joins from the right. */
export function concatAll(site: Site, ...values: LuaValue[]): LuaValue {
  let text = "";
  for (let index = values.length - 1; index >= 0; index--) {
    const value = values[index];
    const piece = typeof value === "string" ? value : toText(value);
    if (piece === undefined) return concatBefore(site, values, values.length - 1, values.at(-1));
    text = piece + text;
  }
  return text;
}

/** Joins the first `count` values to what those after them have given. */
function concatBefore(site: Site, values: LuaValue[], count: number, rest: LuaValue): LuaValue {
  if (count === 0) return rest;
  return andThen(concatOthers(site, values[count - 1], rest, count - 1), (joined) =>
    concatBefore(site, values, count - 1, joined as LuaValue),
  );
}
