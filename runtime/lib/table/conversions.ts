// Between a list and a string or a row of values: `table.concat`, `table.pack` and `table.unpack`.

import type { Site } from "../../calls/sites.ts";
import { sizeOf } from "../../engine/string-access.ts";
import { fail } from "../../errors/errors.ts";
import { hostList } from "../../interop/host-iteration.ts";
import { flattened, toText } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import { rawGet } from "../../tables/raw-access.ts";
import { fieldsOf, isTable, sequence } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import { isSafe } from "../../values/numbers.ts";
import { typeName } from "../../values/type-name.ts";
import { type LuaInteger, type LuaValue, none, type Results } from "../../values/values.ts";
import type { Arguments, Described } from "../arguments.ts";
import { canReturn, fewResults } from "../result-limit.ts";
import { slowPath } from "../slow-path.ts";
import { isPlainList, isPlainRange, lengthOf, listAt, plus, positionAt, read } from "./lists.ts";

/** `+=` is faster than `join`, so long as its trees are flattened while they are young. */
const batchSize = 1024;
const longestTree = 128;

export function concat(
  site: Site,
  list: LuaValue,
  separator: LuaValue,
  first: LuaValue,
  last: LuaValue,
): Results {
  if (isPlainList(list)) {
    const glue = separator ?? "";
    const from = first ?? 1;
    const to = last ?? list.λarray.length - 1;
    if (typeof glue === "string" && isSafe(from) && isSafe(to) && isPlainRange(list, from, to))
      return joinArray(site, list.λarray, glue, from, to);
  }
  return concatAnything(slowPath("table.concat", ...arguments));
}

function joinArray(
  site: Site,
  array: readonly LuaValue[],
  separator: string,
  from: number,
  to: number,
): string {
  let finished = "";
  let recent = "";
  const hasSeparator = separator !== "";
  for (let position = from; position <= to; position++) {
    const piece = array[position];
    if (position > from && hasSeparator) recent += separator;
    recent += typeof piece === "string" ? piece : pieceText(site, piece, position);
    if (position % batchSize === 0) {
      if (uses.limits) current.state.budget?.reserve(sizeOf(finished) + sizeOf(recent));
      finished += flattened(recent);
      recent = "";
    }
  }
  if (uses.limits) current.state.budget?.reserve(sizeOf(finished) + sizeOf(recent));
  return finished + (sizeOf(recent) > longestTree ? flattened(recent) : recent);
}

function pieceText(site: Site, piece: LuaValue, position: LuaInteger): string {
  return (
    toText(piece) ??
    (piece as Described | undefined)?.λtext ??
    fail(site, `invalid value (${typeName(piece)}) at index ${position} in table for 'concat'`)
  );
}

function concatAnything(args: Arguments): string {
  const list = listAt(args, 1, "__index", "__len");
  const size = lengthOf(args);
  const separator = args.string(2, "");
  const from = positionAt(args, 3, 1);
  const to = positionAt(args, 4, size);
  const pieces: string[] = [];
  for (let position = from; position <= to; position = plus(position, 1)) {
    pieces.push(pieceText(args.site, read(list, position), position));
    if (position === to) break;
  }
  if (uses.limits)
    current.state.budget?.reserve(pieces.reduce((size, piece) => size + piece.length + separator.length, 0));
  return pieces.join(separator);
}

export function pack(_site: Site, ...values: LuaValue[]): Results {
  const list = sequence(values);
  fieldsOf(list).n = values.length;
  return list;
}

export function unpack(_site: Site, list: LuaValue, first: LuaValue, last: LuaValue): Results {
  if (isPlainList(list)) {
    const from = first ?? 1;
    const to = last ?? list.λarray.length - 1;
    if (isSafe(from) && isSafe(to) && to >= 0 && to - from < fewResults && isPlainRange(list, from, to))
      return list.λarray.slice(from, to + 1);
  }
  // A list of arguments may have nils anywhere, and comes with its count.
  if (isTable(list) && list.λmeta === undefined && first === 1 && isSafe(last) && last < fewResults) {
    const values: LuaValue[] = [];
    for (let position = 1; position <= last; position++) values.push(rawGet(list, position));
    return values;
  }
  return unpackAnything(slowPath("table.unpack", ...arguments));
}

function unpackAnything(args: Arguments): Results {
  const list = hostList(args.get(1)) ?? (current.state.hasIntegers ? args.get(1) : args.table(1));
  const from = positionAt(args, 2, 1);
  const to = args.get(3) === undefined ? lengthOf(args) : positionAt(args, 3);
  if (from > to) return none;
  const count = Number(isSafe(from) && isSafe(to) ? to - from : BigInt(to) - BigInt(from)) + 1;
  if (!canReturn(args, count)) fail(args.site, "too many results to unpack");
  const values: LuaValue[] = [];
  for (let offset = 0; offset < count; offset++) values.push(read(list, plus(from, offset)));
  return values;
}
