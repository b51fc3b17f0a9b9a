// `string.pack`, `string.packsize` and `string.unpack`.

import type { Site } from "../../../calls/sites.ts";
import { offsetOf, sizeOf } from "../../../engine/string-access.ts";
import { substring } from "../../../engine/substrings.ts";
import { current } from "../../../state.ts";
import * as uses from "../../../uses.ts";
import { integer, isInteger, isSafe, maxInteger, toDouble } from "../../../values/numbers.ts";
import { isNumber, type LuaInteger, type LuaValue, type Results } from "../../../values/values.ts";
import { Arguments } from "../../arguments.ts";
import { slowPath } from "../../slow-path.ts";
import { startOffset } from "../positions.ts";
import { decodeFloat, decodeInteger, encodeFloat, encodeInteger } from "./binary-numbers.ts";
import { type Field, gapBefore, layouts } from "./layout.ts";

export function pack(site: Site, format: LuaValue, first: LuaValue, second: LuaValue): Results {
  // An encoder packs one value at a time, or one behind its tag.
  if (typeof format === "string") {
    const fields = layouts.get(format, site);
    const head = fields.length === 1 || fields.length === 2 ? encodeNumber(fields[0], first) : undefined;
    const rest = head !== undefined && fields.length === 2 ? encodeNumber(fields[1], second) : "";
    if (head !== undefined && rest !== undefined) return head + rest;
  }
  return packFields(slowPath("string.pack", ...arguments));
}

/** Nothing for a field or a value that is out of the ordinary. */
function encodeNumber(field: Field, value: LuaValue): string | undefined {
  if (field.alignment !== 1 || !isNumber(value)) return undefined;
  if (field.kind === "float") return encodeFloat(field, toDouble(value));
  return holdsInteger(field) && isInteger(value) && fits(field, value)
    ? encodeInteger(field, value)
    : undefined;
}

function holdsInteger({ kind }: Field): boolean {
  return kind === "signed" || kind === "unsigned";
}

function fits({ kind, size, range }: Field, value: LuaInteger): boolean {
  const least = kind === "signed" ? -range / 2 : 0;
  return size >= 8 || (value >= least && value < least + range);
}

function packFields(args: Arguments): string {
  let data = "";
  let position = 1;
  for (const field of layouts.get(args.string(1), args.site)) {
    const gap = gapBefore(args, field, sizeOf(data));
    if (uses.lua55 && field.size >= 2 ** 53 && BigInt(sizeOf(data) + gap) + exactSize(field) > maxInteger)
      args.reject(position, "result too long");
    if (gap > 0) data += "\0".repeat(gap);
    data += field.kind === "padding" ? "\0".repeat(field.size) : encode(args, ++position, field);
  }
  return data;
}

function encode(args: Arguments, position: number, field: Field): string {
  const { kind, size } = field;
  // Here Lua reports a missing argument as nil.
  if (position > args.count)
    args.reject(
      position,
      `${holdsInteger(field) || kind === "float" ? "number" : "string"} expected, got nil`,
    );
  if (kind === "float") return encodeFloat(field, args.double(position));
  if (holdsInteger(field)) {
    const value = args.integer(position);
    if (!fits(field, value)) args.reject(position, `${kind === "signed" ? "integer" : "unsigned"} overflow`);
    return encodeInteger(field, value);
  }
  const text = args.string(position);
  if (kind === "fixed")
    return sizeOf(text) > size
      ? args.reject(position, "string longer than given size")
      : text.padEnd(size, "\0");
  if (kind === "terminated")
    return text.includes("\0") ? args.reject(position, "string contains zeros") : `${text}\0`;
  if (sizeOf(text) >= field.range) args.reject(position, "string length does not fit in given size");
  return encodeInteger(field, sizeOf(text)) + text;
}

export function packsize(_site: Site): Results {
  const args = new Arguments("string.packsize", arguments);
  if (uses.lua55 && current.state.edition >= 5.5) return widePackSize(args);
  let total = 0;
  for (const field of layouts.get(args.string(1))) {
    total += gapBefore(args, field, total) + field.size;
    if (field.kind === "counted" || field.kind === "terminated") args.reject(1, "variable-length format");
    if (total >= 2 ** 31) args.reject(1, "format result too large");
  }
  return total;
}

function exactSize({ size, excess = 0n }: Field): bigint {
  return BigInt(size) + excess;
}

/** In 5.5 a size is any integer. */
function widePackSize(args: Arguments): Results {
  let total = 0n;
  for (const field of layouts.get(args.string(1))) {
    total += BigInt(gapBefore(args, field, Number(total % 16n))) + exactSize(field);
    if (field.kind === "counted" || field.kind === "terminated") args.reject(1, "variable-length format");
    if (total > maxInteger) args.reject(1, "format result too large");
  }
  return integer(total);
}

export function unpack(site: Site, format: LuaValue, data: LuaValue, init: LuaValue): Results {
  const position = init === undefined ? 1 : init;
  // A decoder asks for one number at a time.
  if (typeof format === "string" && typeof data === "string" && isSafe(position) && position > 0) {
    const fields = layouts.get(format, site);
    if (fields.length === 1 && fields[0].alignment === 1 && position + fields[0].size - 1 <= sizeOf(data)) {
      const field = fields[0];
      if (holdsInteger(field)) return [decodeInteger(site, field, data, position - 1), position + field.size];
      if (field.kind === "float") return [decodeFloat(field, data, position - 1), position + field.size];
    }
  }
  return unpackFields(slowPath("string.unpack", ...arguments));
}

function unpackFields(args: Arguments): Results {
  const { site } = args;
  const fields = layouts.get(args.string(1), site);
  const data = args.string(2);
  const position = args.index(3, 1);
  const isOld = current.state.edition < 5.4;
  let offset = startOffset(position, sizeOf(data));
  if (offset > sizeOf(data) || (isOld && (position === 0 || position < -sizeOf(data))))
    args.reject(3, "initial position out of string");
  const values: LuaValue[] = [];
  for (const field of fields) {
    const start = offset + gapBefore(args, field, offset);
    offset = start + field.size;
    if (offset > sizeOf(data)) args.reject(2, "data string too short");
    if (holdsInteger(field)) {
      values.push(decodeInteger(site, field, data, start));
    } else if (field.kind === "float") {
      values.push(decodeFloat(field, data, start));
    } else if (field.kind === "fixed") {
      values.push(substring(data, start, offset));
    } else if (field.kind === "counted") {
      const length = Number(decodeInteger(site, field, data, start));
      if (length < 0 || offset + length > sizeOf(data)) args.reject(2, "data string too short");
      values.push(substring(data, offset, offset + length));
      offset += length;
    } else if (field.kind === "terminated") {
      const zero = offsetOf(data, "\0", start);
      if (zero < 0 && !isOld) args.reject(2, "unfinished string for format 'z'");
      offset = (zero < 0 ? sizeOf(data) : zero) + 1;
      values.push(substring(data, start, offset - 1));
    }
  }
  values.push(offset + 1);
  return values;
}
