// UTF-8 as it was first defined, with sequences of up to six bytes.

import { byteAt, sizeOf } from "../../engine/string-access.ts";

/** The least code that needs each number of continuation bytes. */
const leastCodes = [0, 0x80, 0x800, 0x10000, 0x200000, 0x4000000];

export function encodedLength(code: number): number {
  // Each byte after the second adds five bits to its eleven.
  return code < 0x80 ? 1 : ((35 - Math.clz32(code)) / 5) | 0;
}

export function encode(code: number): string {
  if (code < 0x80) return String.fromCharCode(code);
  const length = encodedLength(code);
  let bytes = String.fromCharCode(((0xff00 >> length) & 0xff) | (code >> (6 * (length - 1))));
  for (let shift = 6 * (length - 2); shift >= 0; shift -= 6)
    bytes += String.fromCharCode(0x80 | ((code >> shift) & 0x3f));
  return bytes;
}

export function isContinuation(text: string, offset: number): boolean {
  return offset < sizeOf(text) && (byteAt(text, offset) & 0xc0) === 0x80;
}

/** The code that starts at an offset, or -1 for anything but its shortest encoding. */
export function decode(text: string, offset: number): number {
  const lead = byteAt(text, offset);
  if (lead < 0x80) return lead;
  const length = Math.clz32(~lead << 24);
  if (length < 2 || length > 6) return -1;
  let code = lead & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    if (!isContinuation(text, offset + index)) return -1;
    code = (code << 6) | (byteAt(text, offset + index) & 0x3f);
  }
  return code < leastCodes[length - 1] ? -1 : code;
}
