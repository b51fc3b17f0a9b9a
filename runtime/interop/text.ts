// Between Lua's byte strings and JavaScript's text. A byte that is not UTF-8 travels as a lone surrogate.

import { byteArray } from "../host/bytes.ts";

const escapeBase = 0xdc00;
const beyondAscii = /[\x80-\uffff]/;

// Runs are bounded because the engine keeps a backtracking entry for each repetition.
const sequencesOrStrayByte =
  /(?:(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]){1,999}|[\x80-\xff]/g;
const charactersOrSurrogate = /([^\p{ASCII}\p{Cs}]{1,999})|\p{Cs}/gu;

function decodeRun(run: string): string {
  return run.length > 1
    ? decodeURIComponent(escape(run))
    : String.fromCharCode(escapeBase + run.charCodeAt(0));
}

function encodeRun(run: string, characters: string | undefined): string {
  if (characters) return unescape(encodeURIComponent(characters));
  const byte = run.charCodeAt(0) - escapeBase;
  return byte >= 0x80 && byte <= 0xff ? String.fromCharCode(byte) : "\xef\xbf\xbd";
}

export function decodeText(bytes: string): string {
  return beyondAscii.test(bytes) ? bytes.replace(sequencesOrStrayByte, decodeRun) : bytes;
}

export function encodeText(text: string): string {
  return beyondAscii.test(text) ? text.replace(charactersOrSurrogate, encodeRun) : text;
}

/** The bytes of a string that came from Lua. */
export function toBytes(text: string): Uint8Array {
  if (typeof text !== "string") throw new TypeError(`toBytes expects a string, got ${typeof text}`);
  return byteArray(encodeText(text));
}
