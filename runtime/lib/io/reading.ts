// The formats of `read`, and the iterators of `lines`.

import { fail, raise } from "../../errors/errors.ts";
import type { Reader } from "../../host/reader.ts";
import { holding } from "../../reflection/held-values.ts";
import { current } from "../../state.ts";
import { parseNumber } from "../../values/number-text.ts";
import {
  isList,
  isNumber,
  type LuaFunction,
  type LuaValue,
  none,
  type Results,
} from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";
import type { File } from "./file.ts";
import { outcome, succeeds } from "./outcome.ts";

const longestNumeral = 200;
/** A plain decimal that is seen to end, which every dialect reads alike. */
const plainNumeral = /[\t-\r ]*-?\d{1,40}(?:\.\d{1,40})?(?=[\t-\r ,])/y;

function readNumber(reader: Reader): LuaValue {
  const text = reader.takeMatch(plainNumeral);
  return text === undefined ? scanNumber(reader) : parseNumber(text.trimStart());
}

/** Takes the longest prefix that could start a numeral, whether or not it turns out to be one. */
function scanNumber(reader: Reader): LuaValue {
  // Older dialects use C's `scanf`, which has no limit and gives up on an empty exponent only afterwards.
  const usesScanf = !current.state.hasIntegers;
  let text = "";
  let isTooLong = false;
  const accept = (set: string): boolean => {
    const byte = reader.peek();
    if (byte === "" || !set.includes(byte)) return false;
    isTooLong = text.length >= longestNumeral && !usesScanf;
    if (!isTooLong) text += reader.take(1);
    return !isTooLong;
  };
  const acceptAll = (set: string): number => {
    const start = text.length;
    while (accept(set));
    return text.length - start;
  };
  while (/[\t-\r ]/.test(reader.peek())) reader.take(1);
  accept("+-");
  if (usesScanf && accept("iI"))
    return accept("nN") && accept("fF") ? (text[0] === "-" ? -1 : 1) * Infinity : undefined;
  if (usesScanf && accept("nN")) return accept("aA") && accept("nN") ? Number.NaN : undefined;
  const hasZero = accept("0");
  const isHex = hasZero && accept("xX");
  const digits = isHex ? "0123456789abcdefABCDEF" : "0123456789";
  let count = Number(hasZero && !isHex) + acceptAll(digits);
  if (accept(".")) count += acceptAll(digits);
  const mantissa = text;
  if (count > 0 && accept(isHex ? "pP" : "eE")) {
    accept("+-");
    if (acceptAll("0123456789") === 0 && usesScanf) text = mantissa;
  }
  return isTooLong ? undefined : parseNumber(text);
}

function readFormat(file: File, args: Arguments, position: number): LuaValue {
  const { version } = current.state;
  if (isNumber(args.get(position))) {
    const count = args.index(position);
    if (count < 0)
      return version === "5.1" ? file.startReading().take(Infinity) || undefined : raise("not enough memory");
    const reader = file.startReading();
    return reader.peek() === "" ? undefined : reader.take(count);
  }
  const format = args.get(position);
  const needsStar = version === "5.1" || version === "5.2";
  if (needsStar && (typeof format !== "string" || format[0] !== "*")) args.reject(position, "invalid option");
  const text = args.string(position);
  const letter = text[text[0] === "*" ? 1 : 0];
  if (letter === "n") return readNumber(file.startReading());
  if (letter === "a") return file.startReading().take(Infinity);
  if (letter === "l" || (letter === "L" && version !== "5.1"))
    return file.startReading().line(letter === "L");
  return args.reject(position, "invalid format");
}

/** Reads one value for each format from a position on, and stops after the first that fails. */
export function readFormats(file: File, args: Arguments, start: number): Results {
  return outcome(() => {
    if (args.count < start) return file.startReading().line(false);
    if (args.count === start) return readFormat(file, args, start);
    const values: LuaValue[] = [];
    for (let position = start; position <= args.count; position++) {
      values.push(readFormat(file, args, position));
      if (values.at(-1) === undefined) break;
    }
    return values;
  });
}

/** The formats are the arguments after the first. */
export function lineIterator(file: File, args: Arguments, closesAtEnd: boolean): LuaFunction {
  const { version, hasIntegers } = current.state;
  const formats = version === "5.1" ? [] : args.rest(2);
  if (hasIntegers && formats.length > 250) args.reject(252, "too many arguments");
  if (version === "5.2" && formats.length > 17) args.reject(17, "too many options");
  const iterator: LuaFunction = (site) => {
    if (file.isClosed)
      fail(site, version === "jit" ? "attempt to use a closed file" : "file is already closed");
    const results = readFormats(file, slowPath("?", site, file, ...formats), 2);
    if ((isList(results) ? results[0] : results) !== undefined) return results;
    if (isList(results) && results.length > 1) fail(site, results[1] as string);
    if (closesAtEnd) succeeds(() => file.close());
    return none;
  };
  return holding(iterator, () => {
    if (version === "jit") return [file, ...formats];
    return version === "5.1" ? [file, closesAtEnd] : [file, formats.length, closesAtEnd, ...formats];
  });
}
