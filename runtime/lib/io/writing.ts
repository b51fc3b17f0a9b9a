// What `io.write` and `file:write` share.

import { SystemFailure } from "../../host/system-failure.ts";
import { current } from "../../state.ts";
import * as uses from "../../uses.ts";
import { numberToString } from "../../values/number-text.ts";
import { isSafe } from "../../values/numbers.ts";
import { StringBuffer } from "../../values/string-buffer.ts";
import { all, Float, type LuaValue, type Results } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import type { File } from "./file.ts";
import { failureResults } from "./outcome.ts";

/** Before 5.5, and unlike `tostring`, `write` gives a float that looks like an integer no `.0`. */
function writtenText(value: LuaValue): string | undefined {
  if (typeof value === "string") return value;
  if (uses.stringBuffers && value instanceof StringBuffer) return value.λbytes.peek();
  if (typeof value !== "number" && typeof value !== "bigint" && !(value instanceof Float)) return undefined;
  const text = numberToString(value);
  if (uses.lua55 && current.state.edition >= 5.5) return text;
  return !isSafe(value) && text.endsWith(".0") ? text.slice(0, -2) : text;
}

/** Gives `undefined` at a value that cannot be written, which is left for `rejectUnwritable` to name. */
export function writeValues(file: File, ...values: LuaValue[]): Results {
  let written = 0;
  try {
    for (let position = 0; position < values.length; position++) {
      const text = writtenText(values[position]);
      if (text === undefined) return undefined;
      file.write(text);
      if (uses.lua55) written += text.length;
    }
  } catch (thrown) {
    if (uses.lua55 && current.state.edition >= 5.5 && thrown instanceof SystemFailure)
      return [...all(failureResults(thrown)), written];
    if (thrown instanceof SystemFailure) return failureResults(thrown);
    throw thrown;
  }
  return current.state.edition < 5.2 ? true : file;
}

export function rejectUnwritable(args: Arguments, start: number): never {
  return args.rejectType(
    start + args.rest(start).findIndex((value) => writtenText(value) === undefined),
    "string",
  );
}
