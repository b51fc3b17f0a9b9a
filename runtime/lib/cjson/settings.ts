// The settings of one copy of `cjson`, and the functions that read and change them.

import type { Site } from "../../calls/sites.ts";
import type { LuaFunction, LuaValue } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";

/** Each is named after its function, but for the three of `encode_sparse_array`. */
export function defaultSettings() {
  return {
    decodeInvalidNumbers: true,
    decodeMaxDepth: 1000,
    encodeInvalidNumbers: false as boolean | "null",
    encodeKeepBuffer: true,
    encodeMaxDepth: 1000,
    encodeNumberPrecision: 14,
    convertsSparse: false,
    sparseRatio: 2,
    sparseSafe: 10,
  };
}

export type Settings = ReturnType<typeof defaultSettings>;

type Check = (args: Arguments, position: number) => LuaValue;

const greatestInteger = 2 ** 31 - 1;

function integerFrom(least: number, greatest = greatestInteger): Check {
  return (args, position) => {
    const value = args.index(position);
    if (value >= least && value <= greatest) return value;
    return args.reject(1, `expected integer between ${least} and ${greatest}`);
  };
}

function switchOr(...others: string[]): Check {
  return (args, position) => {
    const value = args.get(position);
    if (typeof value === "boolean") return value;
    const word = args.option(position, ["on", "off", ...others]);
    return others.includes(word) ? word : word === "on";
  };
}

/** Each function sets those of its settings that it is given a value for, and returns them all. */
export function settingFunctions(module: string, settings: Settings): Record<string, LuaFunction> {
  const parameters: Record<string, Partial<Record<keyof Settings, Check>>> = {
    decode_invalid_numbers: { decodeInvalidNumbers: switchOr() },
    decode_max_depth: { decodeMaxDepth: integerFrom(1) },
    encode_invalid_numbers: { encodeInvalidNumbers: switchOr("null") },
    encode_keep_buffer: { encodeKeepBuffer: switchOr() },
    encode_max_depth: { encodeMaxDepth: integerFrom(1) },
    encode_number_precision: { encodeNumberPrecision: integerFrom(1, 14) },
    encode_sparse_array: {
      convertsSparse: switchOr(),
      sparseRatio: integerFrom(0),
      sparseSafe: integerFrom(0),
    },
  };
  const values: Record<string, LuaValue> = settings;
  const functions: Record<string, LuaFunction> = {};
  for (const [name, checks] of Object.entries(parameters)) {
    const entries = Object.entries(checks);
    functions[name] = (site: Site, ...given: LuaValue[]) => {
      const args = slowPath(`${module}.${name}`, site, ...given);
      if (args.count > entries.length) args.reject(entries.length + 1, "found too many arguments");
      return entries.map(([key, check], offset) => {
        if (given[offset] !== undefined) values[key] = check(args, offset + 1);
        return values[key];
      });
    };
  }
  return functions;
}
