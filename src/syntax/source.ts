// Turns a file, as people save it, into the byte string that the lexer reads, and byte offsets into positions.

import { lastIndexWhere } from "../../runtime/calls/binary-search.ts";
import { byteArray, byteString } from "../../runtime/host/bytes.ts";

/** The input is no Lua source at all. The message is one line. */
export class NotLuaTextError extends Error {
  override name = "NotLuaTextError";
}

const nonAscii = /[\u0080-\uffff]/;
const lineBreaks = /\r\n?|\n\r?/g;

/** One byte per code unit, without a byte order mark, and with a `#` line blanked so that offsets stay. */
export function sourceBytes(input: string | Uint8Array, filename?: string): string {
  return typeof input === "string"
    ? prepare(utf8Bytes(input), filename)
    : sourceOfFile(byteString(input), filename);
}

/** The same, for a file that has been read as a byte string. */
export function sourceOfFile(file: string, filename?: string): string {
  const encoding = utf16Encoding(file.charCodeAt(0), file.charCodeAt(1));
  return prepare(encoding ? utf8Bytes(new TextDecoder(encoding).decode(byteArray(file))) : file, filename);
}

function prepare(text: string, filename: string | undefined): string {
  const bytes = text.replace(/^\xef\xbb\xbf/, "").replace(/^#[^\r\n]*/, (line) => " ".repeat(line.length));
  const problem = whyNotText(bytes);
  if (problem) throw new NotLuaTextError(filename === undefined ? problem : `${filename}: ${problem}`);
  return bytes;
}

/** The source as people read it: UTF-8 if it is valid, else Latin-1, with line ends that every tool knows. */
export function sourceText(bytes: string): string {
  const text = readableText(bytes);
  return text.includes("\r") ? text.replace(lineBreaks, (end) => (end === "\r\n" ? end : "\n")) : text;
}

/** Any byte string, such as a name or a message, for display. */
export function readableText(bytes: string): string {
  return decodeUtf8(bytes) ?? bytes;
}

/** Without a mark, the first character tells: in Lua it is ASCII, and no zero byte can stand that early. */
function utf16Encoding(first: number, second: number): string | undefined {
  const isAscii = (byte: number) => byte >= 9 && byte < 127;
  if ((first === 0xff && second === 0xfe) || (isAscii(first) && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && isAscii(second))) return "utf-16be";
  return undefined;
}

/** Strings and comments may hold any byte, so only a control character before the first of them is proof. */
function whyNotText(bytes: string): string | undefined {
  const code = bytes.trimStart();
  if (code.startsWith("\x1bLua") || code.startsWith("\x1bLJ")) {
    return "not Lua text: this is precompiled Lua bytecode, and Moonlift needs the source";
  }
  const first = /["']|--|\[[[=]|([^\t-\r -~\x80-\xff])/.exec(bytes.slice(0, 1024));
  return first?.[1] ? "not Lua text: this is a binary file" : undefined;
}

function utf8Bytes(text: string): string {
  return nonAscii.test(text) ? byteString(new TextEncoder().encode(text)) : text;
}

function decodeUtf8(bytes: string): string | undefined {
  if (!nonAscii.test(bytes)) return bytes;
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(byteArray(bytes));
  } catch {
    return undefined;
  }
}

const checkpointDistance = 32;

/** Finds the position in `sourceText(bytes)` of any byte offset, without scanning its line. */
export class LineIndex {
  readonly #bytes: string;
  readonly #lineStarts = [0];
  /** The count of UTF-16 units before every 32nd byte. Absent when each byte is one unit. */
  readonly #checkpoints?: Uint32Array;
  /** The index of the line that was found last. The next is nearly always the same, or the one after it. */
  #recent = 0;

  constructor(bytes: string) {
    this.#bytes = bytes;
    for (const end of bytes.matchAll(lineBreaks)) this.#lineStarts.push(end.index + end[0].length);
    // The last line has an end too.
    this.#lineStarts.push(bytes.length + 1);
    if (readableText(bytes).length === bytes.length) return;
    const checkpoints = new Uint32Array(Math.floor(bytes.length / checkpointDistance) + 1);
    for (let index = 1; index < checkpoints.length; index++) {
      const end = index * checkpointDistance;
      checkpoints[index] = checkpoints[index - 1] + this.#countUnits(end - checkpointDistance, end);
    }
    this.#checkpoints = checkpoints;
  }

  /** The line counts from 1, and the column from 0 in UTF-16 units. */
  position(offset: number): { line: number; column: number } {
    const line = this.#lineAt(offset);
    return { line, column: this.#unitsBefore(offset) - this.#unitsBefore(this.#lineStarts[line - 1]) };
  }

  #lineAt(offset: number): number {
    const starts = this.#lineStarts;
    if (offset >= starts[this.#recent + 1]) this.#recent++;
    if (offset < starts[this.#recent] || offset >= starts[this.#recent + 1])
      this.#recent = this.#search(offset);
    return this.#recent + 1;
  }

  #search(offset: number): number {
    const index = lastIndexWhere(this.#lineStarts, (start) => start <= offset);
    return Math.max(0, index);
  }

  #unitsBefore(offset: number): number {
    if (!this.#checkpoints) return offset;
    const index = Math.floor(offset / checkpointDistance);
    return this.#checkpoints[index] + this.#countUnits(index * checkpointDistance, offset);
  }

  #countUnits(start: number, end: number): number {
    let units = 0;
    for (let offset = start; offset < end; offset++) {
      const byte = this.#bytes.charCodeAt(offset);
      if (byte >= 0xf0) units += 2;
      else if (byte < 0x80 || byte >= 0xc0) units += 1;
    }
    return units;
  }
}
