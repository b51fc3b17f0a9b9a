// `table.sort`. It makes the comparisons of Lua's quicksort in the same order, since programs can see them:
// in where equal elements end up, and in which inconsistent order functions are caught.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { lessThan } from "../../operators/comparison.ts";
import { current } from "../../state.ts";
import { first, type LuaFunction, type LuaValue, none, type Results, truthy } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { isPlainList, isPlainRange, lengthOf, listAt, read, write } from "./lists.ts";

type Order = LuaFunction | undefined;

export function sort(site: Site): Results {
  const args = new Arguments("table.sort", arguments);
  const list = listAt(args, 1, "__index", "__newindex", "__len");
  const size = Number(lengthOf(args));
  if (current.state.hasIntegers && size <= 1) return none;
  if (size >= 2 ** 31 - 1) args.reject(1, "array too big");
  const order = args.get(2) === undefined ? undefined : args.function(2);
  if (isPlainList(list) && isPlainRange(list, 1, size)) {
    sortRange(site, list.λarray, 1, size, order, false);
  } else {
    const copy: LuaValue[] = [undefined];
    for (let position = 1; position <= size; position++) copy.push(read(list, position));
    sortRange(site, copy, 1, size, order, false);
    for (let position = 1; position <= size; position++) write(list, position, copy[position]);
  }
  return none;
}

function precedes(order: Order, left: LuaValue, right: LuaValue): boolean {
  if (order === undefined) {
    if (typeof left === "number" && typeof right === "number") return left < right;
    return typeof left === "string" && typeof right === "string"
      ? left < right
      : lessThan(nativeSite, left, right);
  }
  const verdict = order(nativeSite, left, right);
  return verdict === true || (verdict !== false && truthy(first(verdict)));
}

function swap(array: LuaValue[], one: number, other: number): void {
  const value = array[one];
  array[one] = array[other];
  array[other] = value;
}

/** From 5.3 on, a badly skewed split makes the later pivots random, so that no input takes quadratic time. */
function sortRange(
  site: Site,
  array: LuaValue[],
  from: number,
  to: number,
  order: Order,
  wasSkewed: boolean,
): void {
  let low = from;
  let high = to;
  let isSkewed = wasSkewed;
  while (low < high) {
    const span = high - low;
    if (precedes(order, array[high], array[low])) swap(array, low, high);
    if (span === 1) return;
    const middle = low + (isSkewed && span >= 100 ? (span * (0.25 + Math.random() / 2)) | 0 : span >> 1);
    if (precedes(order, array[middle], array[low])) swap(array, middle, low);
    else if (precedes(order, array[high], array[middle])) swap(array, middle, high);
    if (span === 2) return;
    swap(array, middle, high - 1);
    const split = partition(site, array, low, high, order);
    const smaller = Math.min(split - low, high - split);
    if (split - low < high - split) {
      sortRange(site, array, low, split - 1, order, isSkewed);
      low = split + 1;
    } else {
      sortRange(site, array, split + 1, high, order, isSkewed);
      high = split - 1;
    }
    isSkewed ||= (high - low) >> 7 > smaller && current.state.hasIntegers;
  }
}

/** Splits around the pivot, which is at `high - 1`, and gives its final place. */
function partition(site: Site, array: LuaValue[], low: number, high: number, order: Order): number {
  const pivot = array[high - 1];
  let left = low;
  let right = high - 1;
  for (;;) {
    while (precedes(order, array[++left], pivot)) if (left >= high - 1) checkOverrun(site, left - high);
    while (precedes(order, pivot, array[--right])) {
      if (right < left) checkOverrun(site, low - right);
    }
    if (right < left) break;
    swap(array, left, right);
  }
  swap(array, high - 1, left);
  return left;
}

/**
 * A scan has gone where no consistent order would let it. Older dialects notice only once it is at the end of
 * the range, or one step `beyond`.
 */
function checkOverrun(site: Site, beyond: number): void {
  const { hasIntegers, version } = current.state;
  if (hasIntegers || beyond >= (version === "5.1" ? 1 : 0)) fail(site, "invalid order function for sorting");
}
