// `table.insert`, `table.remove` and `table.move`.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { equal } from "../../operators/comparison.ts";
import { current } from "../../state.ts";
import { canPush, rawSet } from "../../tables/raw-access.ts";
import { noteRemoval, type Table } from "../../tables/table.ts";
import { integer, isSafe, maxInteger } from "../../values/numbers.ts";
import { type LuaInteger, type LuaValue, none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";
import {
  isPlainList,
  isPlainRange,
  lengthOf,
  listAt,
  plainArrayOf,
  plus,
  positionAt,
  read,
  write,
} from "./lists.ts";

const outOfBounds = "position out of bounds";

/** Past this many elements, the engine's block move beats a loop. */
const longestShift = 32;

export function insert(_site: Site, list: LuaValue, second: LuaValue, third: LuaValue): Results {
  const array = plainArrayOf(list);
  if (array !== undefined) {
    if (arguments.length === 3) return append(list as Table, array, second);
    if (arguments.length === 4 && isSafe(second) && insertInArray(list as Table, array, second, third))
      return none;
  }
  return insertAnywhere(slowPath("table.insert", ...arguments));
}

function append(list: Table, array: LuaValue[], value: LuaValue): Results {
  if (array.length > 1 && value !== undefined && canPush(list, array.length)) array.push(value);
  else rawSet(list, array.length, value);
  return none;
}

function insertInArray(list: Table, array: LuaValue[], position: number, value: LuaValue): boolean {
  const end = array.length;
  if (position > end || !isPlainRange(list, position, end - 1) || !canPush(list, end)) return false;
  if (position === end) {
    append(list, array, value);
  } else if (end - position > longestShift) {
    array.splice(position, 0, value);
  } else {
    array.push(array[end - 1]);
    for (let index = end - 1; index > position; index--) array[index] = array[index - 1];
    array[position] = value;
  }
  return true;
}

function insertAnywhere(args: Arguments): Results {
  const list = listAt(args, 1, "__index", "__newindex", "__len");
  const end = plus(lengthOf(args), 1);
  if (args.count !== 2 && args.count !== 3) fail(args.site, "wrong number of arguments to 'insert'");
  const position = args.count === 2 ? end : positionAt(args, 2);
  if (args.count === 3 && current.state.edition > 5.1 && (position < 1 || position > end))
    args.reject(2, outOfBounds);
  for (let index = end; index > position; index = plus(index, -1))
    write(list, index, read(list, plus(index, -1)));
  write(list, position, args.get(args.count));
  return none;
}

export function remove(_site: Site, list: LuaValue, position: LuaValue): Results {
  const array = plainArrayOf(list);
  if (array !== undefined) {
    const table = list as Table;
    const last = array.length - 1;
    const at = position ?? last;
    if (isSafe(at) && at <= last && isPlainRange(table, at, last)) {
      noteRemoval(table);
      return at === last ? array.pop() : removeFromArray(array, at);
    }
    if (last === 0 && (at === 0 || at === 1) && array[0] === undefined && table.λmeta === undefined)
      return current.state.edition < 5.2 ? none : undefined;
  }
  return removeAnywhere(slowPath("table.remove", ...arguments));
}

function removeFromArray(array: LuaValue[], position: number): LuaValue {
  const value = array[position];
  if (array.length - position <= longestShift) {
    for (let index = position + 1; index < array.length; index++) array[index - 1] = array[index];
    array.pop();
  } else if (position === 1) {
    // The engine drops the first slot of most arrays without moving the others.
    array[1] = array[0];
    array.shift();
  } else {
    array.splice(position, 1);
  }
  return value;
}

function removeAnywhere(args: Arguments): Results {
  const list = listAt(args, 1, "__index", "__newindex", "__len");
  const last = lengthOf(args);
  let position = positionAt(args, 2, last);
  if (current.state.edition < 5.2) {
    if (position < 1 || position > last) return none;
  } else if (position !== last && (position < 1 || plus(position, -1) > last)) {
    args.reject(current.state.edition < 5.4 ? 1 : 2, outOfBounds);
  }
  const value = read(list, position);
  for (; position < last; position = plus(position, 1)) write(list, position, read(list, plus(position, 1)));
  write(list, position, undefined);
  return value;
}

function moveInArrays(
  source: LuaValue,
  from: LuaInteger,
  to: LuaInteger,
  target: LuaValue,
  destination: LuaInteger,
): boolean {
  if (!isSafe(from) || !isSafe(to) || !isSafe(destination) || !isPlainList(source) || !isPlainList(target))
    return false;
  if (!isPlainRange(source, from, to) || destination < 1 || destination > target.λarray.length) return false;
  const values = source.λarray.slice(from, to + 1);
  for (let offset = 0; offset < values.length; offset++) rawSet(target, destination + offset, values[offset]);
  return true;
}

export function move(_site: Site): Results {
  const args = new Arguments("table.move", arguments);
  const from = args.integer(2);
  const to = args.integer(3);
  const destination = args.integer(4);
  const source = listAt(args, 1, "__index");
  const target = listAt(args, args.get(5) === undefined ? 1 : 5, "__newindex");
  if (to < from || moveInArrays(source, from, to, target, destination)) return target;
  const span = BigInt(to) - BigInt(from);
  if (span >= maxInteger) args.reject(3, "too many elements to move");
  if (BigInt(destination) + span > maxInteger) args.reject(4, "destination wrap around");
  const isBackwards = destination > from && destination <= to && equal(nativeSite, source, target);
  const step = isBackwards ? -1 : 1;
  const end = isBackwards ? 0 : integer(span);
  for (let offset = isBackwards ? integer(span) : 0; ; offset = plus(offset, step)) {
    write(target, plus(destination, offset), read(source, plus(from, offset)));
    if (offset === end) return target;
  }
}
