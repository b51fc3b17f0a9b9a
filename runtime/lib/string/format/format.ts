// `string.format`.

import type { Site } from "../../../calls/sites.ts";
import { detached } from "../../../engine/substrings.ts";
import { fail } from "../../../errors/errors.ts";
import { current } from "../../../state.ts";
import * as uses from "../../../uses.ts";
import { BoxedInteger } from "../../../values/cdata.ts";
import { addressOf, display } from "../../../values/display.ts";
import { isSafe, minInteger } from "../../../values/numbers.ts";
import { isNumber, type LuaInteger, type Results } from "../../../values/values.ts";
import { Arguments } from "../../arguments.ts";
import { intAt } from "../../word.ts";
import { CompilationCache } from "../compilation-cache.ts";
import { beforeZero } from "../positions.ts";
import { type Directive, parseFormat } from "./directives.ts";
import { quoteNumber, quoteString } from "./literals.ts";
import { formatFloat, formatSigned, formatUnsigned, padded } from "./numerals.ts";

const formats = /* @__PURE__ */ new CompilationCache(parseFormat);

export function format(site: Site): Results {
  const args = new Arguments("string.format", arguments);
  const directives = formats.get(args.string(1), site);
  let result = directives[0].prefix;
  for (let index = 1; index < directives.length; index++) {
    const directive = directives[index - 1];
    if (index >= args.count) rejectMissing(args, index + 1, directive);
    result += convert(args, index + 1, directive) + directives[index].prefix;
    if (directive.problem !== undefined) fail(site, directive.problem);
  }
  return result;
}

function rejectMissing(args: Arguments, position: number, { problem }: Directive): never {
  if (!uses.luajit || current.state.version !== "jit") return args.reject(position, "no value");
  return problem === undefined ? args.reject(position, "value expected") : fail(args.site, problem);
}

function convert(args: Arguments, position: number, directive: Directive): string {
  const { family } = directive;
  if (family === "text") return formatText(args, position, directive);
  if (uses.floatFormats && family === "float") return formatFloat(directive, args.double(position));
  if (uses.unsignedFormats && family === "unsigned")
    return formatUnsigned(directive, integerAt(args, position, false));
  if (uses.rareFormats && family === "rare") return convertRare(args, position, directive);
  return formatSigned(directive, integerAt(args, position, true));
}

function convertRare(args: Arguments, position: number, directive: Directive): string {
  switch (directive.conversion) {
    case "c": {
      const text = padded(directive, String.fromCharCode(intAt(args, position) & 255));
      return uses.olderDialects && current.state.version === "5.1" ? beforeZero(text) : text;
    }
    case "q":
      return quote(args, position);
    case "p":
      return padded(directive, pointerAt(args, position));
    case "?":
      return "";
    default:
      return formatFloat(directive, args.double(position));
  }
}

/** Before 5.3 any number is cast, and one that does not fit gives what the x86-64 instruction does. */
function integerAt(args: Arguments, position: number, isSigned: boolean): LuaInteger {
  const { hasIntegers, version } = current.state;
  if (!uses.olderDialects || hasIntegers) return args.integer(position);
  const value = args.get(position);
  if (uses.boxedIntegers && value instanceof BoxedInteger) return BigInt.asIntN(64, value.λvalue);
  const whole = Math.trunc(args.double(position));
  const fits = isSigned ? whole >= -(2 ** 63) && whole < 2 ** 63 : whole >= 0 && whole < 2 ** 64;
  if (!fits && version === "5.2")
    args.reject(position, `not a ${isSigned ? "" : "non-negative "}number in proper range`);
  if (isSafe(whole)) return whole;
  if (fits || Math.abs(whole) < 2 ** 63) return BigInt(whole);
  return !isSigned && whole > 0 && version === "5.1" ? 0 : minInteger;
}

function textAt(args: Arguments, position: number): string {
  const value = args.get(position);
  const { version } = current.state;
  if (uses.olderDialects && version === "5.1") return args.string(position);
  const shown = display(args.site, value);
  if (!uses.olderDialects || typeof shown === "string") return shown as string;
  // Only before 5.3 can `__tostring` get away with returning something else.
  return version === "jit" ? `${display(args.site, shown)}` : "(null)";
}

function formatText(args: Arguments, position: number, directive: Directive): string {
  const { precision, hasModifiers } = directive;
  const { hasIntegers, version } = current.state;
  let text = textAt(args, position);
  if (!uses.olderDialects || hasIntegers) {
    if (!hasModifiers) return text;
    if (text.includes("\0")) args.reject(position, "string contains zeros");
  } else if (version !== "jit" && (precision !== undefined || text.length < 100)) {
    text = beforeZero(text);
  }
  return padded(directive, detached(text.slice(0, precision), text));
}

function quote(args: Arguments, position: number): string {
  const { hasIntegers, version } = current.state;
  const value = args.get(position);
  if (typeof value === "string") return quoteString(value);
  if (uses.olderDialects && !hasIntegers)
    return quoteString(version === "jit" ? textAt(args, position) : args.string(position));
  if (isNumber(value)) return quoteNumber(value);
  if (value === undefined || typeof value === "boolean") return textAt(args, position);
  return args.reject(position, "value has no literal form");
}

function pointerAt(args: Arguments, position: number): string {
  const value = args.get(position);
  if (typeof value === "string") return addressOfString(value);
  if (value !== undefined && typeof value !== "boolean" && !isNumber(value)) return addressOf(value);
  return uses.luajit && current.state.version === "jit" ? "NULL" : "(null)";
}

/** A hash of the bytes. Lua keeps one copy of a string of up to 40 bytes, and LuaJIT of any. */
function addressOfString(text: string): string {
  const { version, host } = current.state;
  let hash = 1 + ((text.length > 40 && version !== "jit" && host?.copyNumber?.(text)) || 0);
  for (const byte of text) hash = (hash * 257 + byte.charCodeAt(0)) % (2 ** 40 - 87);
  return `0x${(0x550000000000 + hash).toString(16)}`;
}
