// The methods of a string buffer, which are also its metatable.

import { callable, callBack } from "../../calls/calls.ts";
import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { toText } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import { metamethod, operandName, typeFailure } from "../../tables/metatables.ts";
import type { Fields } from "../../tables/table.ts";
import { BoxedInteger } from "../../values/cdata.ts";
import { StringBuffer } from "../../values/string-buffer.ts";
import { first, type LuaValue, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { format } from "../string/format/format.ts";
import { decodeValue } from "./decoder.ts";
import { encodeValue } from "./encoder.ts";

const largestSize = 0x7fffff00;

/** A number or a boxed integer, but no string. */
export function sizeAt(args: Arguments, position: number): number {
  const value = args.get(position);
  const size = value instanceof BoxedInteger ? Number(value.λvalue) : value;
  if (typeof size !== "number") return args.rejectType(position, "number");
  return size > -1 && size <= largestSize ? Math.trunc(size) : args.reject(position, "number out of range");
}

/** A string, but no number. */
export function exactStringAt(args: Arguments, position: number): string {
  const value = args.get(position);
  return typeof value === "string" ? value : args.rejectType(position, "string");
}

function textOf(value: LuaValue): string | undefined {
  return value instanceof StringBuffer ? value.λbytes.peek() : toText(value);
}

function write(buffer: StringBuffer, text: string): StringBuffer {
  current.state.budget?.allocate(text.length);
  buffer.λbytes.write(text);
  return buffer;
}

/** One that gives nothing gives the buffer, so that calls can be chained. */
function method(action: (buffer: StringBuffer, args: Arguments) => unknown) {
  return function (_site: Site, buffer: LuaValue): Results {
    const args = new Arguments("?", arguments);
    return buffer instanceof StringBuffer
      ? ((action(buffer, args) as Results) ?? buffer)
      : args.rejectType(1, "buffer");
  };
}

const putAll = method((buffer, args) => {
  for (let position = 2; position <= args.count; position++) {
    let value = args.get(position);
    const convert = textOf(value) === undefined && metamethod(value, "__tostring");
    if (convert) value = first(callBack(convert, value));
    if (value === buffer) args.reject(position, "cannot put buffer into itself");
    write(buffer, textOf(value) ?? args.rejectType(position, "string/number/__tostring"));
  }
});

function put(site: Site, buffer: LuaValue, ...values: LuaValue[]): Results {
  const [text] = values;
  const isPlain = buffer instanceof StringBuffer && values.length === 1 && typeof text === "string";
  return isPlain ? write(buffer, text) : (putAll as typeof put)(site, buffer, ...values);
}

function take({ λbytes: bytes }: StringBuffer, args: Arguments): Results {
  const texts: string[] = [];
  for (let position = 2; position <= Math.max(args.count, 2); position++) {
    const text = bytes.peek(0, args.get(position) === undefined ? bytes.length : sizeAt(args, position));
    bytes.skip(text.length);
    texts.push(text);
  }
  return texts.length === 1 ? texts[0] : texts;
}

/** LuaJIT joins buffers as it does strings, and otherwise goes on as if they had no such metamethod. */
function join(site: Site, left: LuaValue, right: LuaValue): Results {
  const [x, y] = [textOf(left), textOf(right)];
  if (x !== undefined && y !== undefined) return x + y;
  const handler = metamethod(right, "__concat");
  if (handler !== undefined && handler !== join) return callable(handler)(site, left, right);
  const blamed = toText(left) === undefined ? 0 : 1;
  throw typeFailure(site, "concatenate", blamed ? right : left, operandName(site, blamed));
}

function needsPointers(site: Site): never {
  return fail(site, "this method of a buffer needs 'ffi', which is not supported");
}

export function bufferMethods(): Fields {
  const empty = method(({ λbytes }) => λbytes.replace(""));
  const tostring = method(({ λbytes }) => λbytes.peek());
  return {
    put,
    // An empty first value keeps each of the others at its place among the arguments, for an error to name.
    putf: method((buffer, args) =>
      write(buffer, (format as typeof put)(args.site, `%s${args.string(2)}`, "", ...args.rest(3)) as string),
    ),
    set: method(({ λbytes }, args) => λbytes.replace(exactStringAt(args, 2))),
    reset: empty,
    free: empty,
    skip: method(({ λbytes }, args) => λbytes.skip(sizeAt(args, 2))),
    get: method(take),
    tostring,
    encode: method((buffer, args) =>
      write(buffer, encodeValue(args.site, args.any(2), buffer.λdictionaries)),
    ),
    decode: method((buffer, args) => [decodeValue(args.site, buffer.λbytes, buffer.λdictionaries)]),
    putcdata: needsPointers,
    reserve: needsPointers,
    commit: needsPointers,
    ref: needsPointers,
    __tostring: tostring,
    __len: method(({ λbytes }) => λbytes.length),
    __concat: join,
    __metatable: "buffer",
  };
}
