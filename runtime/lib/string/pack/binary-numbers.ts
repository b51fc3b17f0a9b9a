// Integers and floats as the bytes of a field.

import type { Site } from "../../../calls/sites.ts";
import { fail } from "../../../errors/errors.ts";
import { float, integer, isSafe } from "../../../values/numbers.ts";
import type { LuaInteger, LuaNumber } from "../../../values/values.ts";
import type { Field } from "./layout.ts";

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function encodeInteger({ kind, size, isLittleEndian }: Field, value: LuaInteger): string {
  let rest = size > 8 && kind !== "signed" ? BigInt.asUintN(64, BigInt(value)) : value;
  let bytes = "";
  for (let count = 0; count < size; count++) {
    const byte = String.fromCharCode(typeof rest === "number" ? rest & 255 : Number(rest & 255n));
    bytes = isLittleEndian ? bytes + byte : byte + bytes;
    rest = typeof rest === "number" ? Math.floor(rest / 256) : rest >> 8n;
  }
  return bytes;
}

export function decodeInteger(site: Site, field: Field, data: string, offset: number): LuaInteger {
  const { size, isLittleEndian } = field;
  const isSigned = field.kind === "signed";
  const step = isLittleEndian ? -1 : 1;
  const top = isLittleEndian ? offset + size - 1 : offset;
  const lead = isSigned ? (data.charCodeAt(top) << 24) >> 24 : data.charCodeAt(top);
  let value = lead;
  for (let index = 1; index < size; index++) value = value * 256 + data.charCodeAt(top + index * step);
  if (isSafe(value)) return value;
  if (size === 8) return integer(load(data, offset, size).getBigInt64(0, isLittleEndian));
  let wide = BigInt(lead);
  for (let index = 1; index < size; index++) wide = wide * 256n + BigInt(data.charCodeAt(top + index * step));
  if (wide !== (isSigned ? BigInt.asIntN(64, wide) : BigInt.asUintN(64, wide)))
    fail(site, `${size}-byte integer does not fit into Lua Integer`);
  return integer(wide);
}

export function encodeFloat({ size, isLittleEndian }: Field, value: number): string {
  if (size === 4) scratch.setFloat32(0, value, isLittleEndian);
  else scratch.setFloat64(0, value, isLittleEndian);
  return size === 4 ? wordAt(0) : wordAt(0) + wordAt(4);
}

function wordAt(offset: number): string {
  const word = scratch.getUint32(offset);
  return String.fromCharCode(word >>> 24, (word >> 16) & 255, (word >> 8) & 255, word & 255);
}

export function decodeFloat({ size, isLittleEndian }: Field, data: string, offset: number): LuaNumber {
  const view = load(data, offset, size);
  return float(size === 4 ? view.getFloat32(0, isLittleEndian) : view.getFloat64(0, isLittleEndian));
}

function load(data: string, offset: number, size: number): DataView {
  for (let index = 0; index < size; index++) scratch.setUint8(index, data.charCodeAt(offset + index));
  return scratch;
}
