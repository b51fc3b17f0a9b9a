// Integers and floats as the bytes of a field.

import { fail } from "../../../errors.ts";
import { float, integer } from "../../../numbers.ts";
import type { Site } from "../../../sites.ts";
import type { LuaInteger, LuaNumber } from "../../../values.ts";
import type { Field } from "./layout.ts";

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The bytes that a double holds exactly. */
const safeSize = 6;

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
  let position = isLittleEndian ? offset + size - 1 : offset;
  let value = isSigned ? (data.charCodeAt(position) << 24) >> 24 : data.charCodeAt(position);
  for (let count = 1; count < size && count < safeSize; count++) {
    position += step;
    value = value * 256 + data.charCodeAt(position);
  }
  if (size <= safeSize) return value;
  let wide = BigInt(value);
  for (let count = safeSize; count < size; count++) {
    position += step;
    wide = wide * 256n + BigInt(data.charCodeAt(position));
  }
  if (wide !== (isSigned ? BigInt.asIntN(64, wide) : BigInt.asUintN(64, wide)))
    fail(site, `${size}-byte integer does not fit into Lua Integer`);
  return integer(wide);
}

export function encodeFloat({ size, isLittleEndian }: Field, value: number): string {
  if (size === 4) scratch.setFloat32(0, value, isLittleEndian);
  else scratch.setFloat64(0, value, isLittleEndian);
  let bytes = "";
  for (let index = 0; index < size; index++) bytes += String.fromCharCode(scratch.getUint8(index));
  return bytes;
}

export function decodeFloat({ size, isLittleEndian }: Field, data: string, offset: number): LuaNumber {
  for (let index = 0; index < size; index++) scratch.setUint8(index, data.charCodeAt(offset + index));
  return float(size === 4 ? scratch.getFloat32(0, isLittleEndian) : scratch.getFloat64(0, isLittleEndian));
}
