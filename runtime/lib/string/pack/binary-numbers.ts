// Integers and floats as the bytes of a field.

import type { Site } from "../../../calls/sites.ts";
import { byteAt } from "../../../engine/string-access.ts";
import { fail } from "../../../errors/errors.ts";
import { float, integer, isSafe } from "../../../values/numbers.ts";
import type { LuaInteger, LuaNumber } from "../../../values/values.ts";
import type { Field } from "./layout.ts";

const scratchBuffer = /* @__PURE__ */ new ArrayBuffer(8);
const scratch = /* @__PURE__ */ new DataView(scratchBuffer);
const scratchBytes = /* @__PURE__ */ new Uint8Array(scratchBuffer);

export function encodeInteger(field: Field, value: LuaInteger): string {
  const { size, isLittleEndian } = field;
  if (size === 8) {
    if (typeof value === "bigint") scratch.setBigInt64(0, value, isLittleEndian);
    else {
      scratch.setInt32(isLittleEndian ? 0 : 4, value, isLittleEndian);
      scratch.setInt32(isLittleEndian ? 4 : 0, Math.floor(value / 2 ** 32), isLittleEndian);
    }
  } else if (typeof value === "bigint" || (size !== 1 && size !== 2 && size !== 4)) {
    return encodeByteByByte(field, value);
  } else if (size === 1) {
    return String.fromCharCode(value & 255);
  } else {
    scratch.setInt32(0, isLittleEndian || size === 4 ? value : value << 16, isLittleEndian);
  }
  return stored(size);
}

function encodeByteByByte({ kind, size, isLittleEndian }: Field, value: LuaInteger): string {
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
  const lead = isSigned ? (byteAt(data, top) << 24) >> 24 : byteAt(data, top);
  let value = lead;
  for (let index = 1; index < size; index++) value = value * 256 + byteAt(data, top + index * step);
  if (isSafe(value)) return value;
  if (size === 8) return integer(load(data, offset, size).getBigInt64(0, isLittleEndian));
  let wide = BigInt(lead);
  for (let index = 1; index < size; index++) wide = wide * 256n + BigInt(byteAt(data, top + index * step));
  if (wide !== (isSigned ? BigInt.asIntN(64, wide) : BigInt.asUintN(64, wide)))
    fail(site, `${size}-byte integer does not fit into Lua Integer`);
  return integer(wide);
}

export function encodeFloat({ size, isLittleEndian }: Field, value: number): string {
  if (size === 4) scratch.setFloat32(0, value, isLittleEndian);
  else scratch.setFloat64(0, value, isLittleEndian);
  return stored(size);
}

/** The first two, four or eight bytes of the scratch space. */
function stored(size: number): string {
  const bytes = scratchBytes;
  if (size === 2) return String.fromCharCode(bytes[0], bytes[1]);
  if (size === 4) return String.fromCharCode(bytes[0], bytes[1], bytes[2], bytes[3]);
  return String.fromCharCode(bytes[0], bytes[1], bytes[2], bytes[3], bytes[4], bytes[5], bytes[6], bytes[7]);
}

export function decodeFloat({ size, isLittleEndian }: Field, data: string, offset: number): LuaNumber {
  const view = load(data, offset, size);
  return float(size === 4 ? view.getFloat32(0, isLittleEndian) : view.getFloat64(0, isLittleEndian));
}

function load(data: string, offset: number, size: number): DataView {
  for (let index = 0; index < size; index++) scratchBytes[index] = byteAt(data, offset + index);
  return scratch;
}
