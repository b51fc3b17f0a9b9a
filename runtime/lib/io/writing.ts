// What `io.write` and `file:write` share.

import { SystemFailure } from "../../host/system-failure.ts";
import { current } from "../../state.ts";
import { numberToString } from "../../values/number-text.ts";
import { isSafe } from "../../values/numbers.ts";
import { Float, type LuaValue, type Results } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import type { File } from "./file.ts";
import { failureResults } from "./outcome.ts";

/** Unlike `tostring`, `write` gives a float that looks like an integer no `.0`. */
function writtenText(value: LuaValue): string | undefined {
  if (typeof value === "string") return value;
  if (typeof value !== "number" && typeof value !== "bigint" && !(value instanceof Float)) return undefined;
  const text = numberToString(value);
  return !isSafe(value) && text.endsWith(".0") ? text.slice(0, -2) : text;
}

/** Gives `undefined` at a value that cannot be written, which is left for `rejectUnwritable` to name. */
export function writeValues(file: File, ...values: LuaValue[]): Results {
  try {
    for (let position = 0; position < values.length; position++) {
      const text = writtenText(values[position]);
      if (text === undefined) return undefined;
      file.write(text);
    }
  } catch (thrown) {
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
