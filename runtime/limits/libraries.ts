// Makes the library of a state with limits charge for its time and memory. The functions are wrapped in that
// state alone, so that no other pays for the counting.

import { callBack } from "../calls/calls.ts";
import type { Coroutine } from "../coroutines/coroutine.ts";
import { toNumber } from "../operators/arithmetic.ts";
import { lessThan } from "../operators/comparison.ts";
import { toText } from "../operators/concatenation.ts";
import { current, type State } from "../state.ts";
import { rawGet, rawSet } from "../tables/raw-access.ts";
import { first, isList, type LuaFunction, type LuaValue, truthy } from "../values/values.ts";
import { type Budget, bytesPerWork, sizes } from "./budget.ts";
import { growthOf, sizeOf } from "./counting.ts";

type Meter = (native: LuaFunction, budget: Budget) => LuaFunction;

const longText = 1 << 16;

function totalLength(values: LuaValue[]): number {
  let length = 0;
  for (const value of values) if (typeof value === "string") length += value.length;
  return length;
}

/** Charges nothing, but reads the clock sooner after long arguments or many results. */
const timed: Meter =
  (native, budget) =>
  (site, ...values) => {
    budget.reach(site);
    budget.work(Math.floor(totalLength(values) / bytesPerWork));
    const results = native(site, ...values);
    if (isList(results)) budget.work(results.length);
    return results;
  };

/** Charges for the results, which are all new. */
const making: Meter =
  (native, budget) =>
  (site, ...values) => {
    const results = native(site, ...values);
    budget.allocate(
      isList(results) ? results.reduce((sum: number, value) => sum + sizeOf(value), 0) : sizeOf(results),
    );
    return results;
  };

/** Charges beforehand what `cost` makes of the arguments. */
const costing =
  (cost: (...values: LuaValue[]) => number): Meter =>
  (native, budget) =>
  (site, ...values) => {
    budget.allocate(cost(...values));
    return native(site, ...values);
  };

const lengthOf = (value: LuaValue) => toText(value)?.length ?? 0;
const amountOf = (value: LuaValue) => Math.max(0, Number(toNumber(value)) || 0);

const slow: Meter =
  (native, budget) =>
  (site, ...values) => {
    const results = native(site, ...values);
    budget.check();
    return results;
  };

/** A result that is too long for the engine would be an error that Lua can catch. */
const repeating: Meter =
  (native, budget) =>
  (site, ...values) => {
    const size = (lengthOf(values[0]) + lengthOf(values[2])) * amountOf(values[1]);
    if (size > longText) budget.reserve(size);
    return native(site, ...values);
  };

/** Works through a long string in pieces, so that the clock can stop it. */
const inPieces =
  (join: (done: string, piece: string) => string): Meter =>
  (native, budget) =>
  (site, ...values) => {
    const [text] = values;
    if (typeof text !== "string" || text.length <= longText) return native(site, ...values);
    let done = "";
    for (let start = 0; start < text.length; start += longText) {
      budget.reserve(text.length);
      done = join(done, native(site, text.slice(start, start + longText)) as string);
    }
    return done;
  };

/** A search for plain text compares at most this many bytes before the clock is read. */
const longestSearch = 2 ** 26;

/** The engine's search can take the product of the two lengths, so a long one goes window by window. */
const searching: Meter =
  (native, budget) =>
  (site, ...values) => {
    const [text, sought, init, plain] = values;
    if (typeof text !== "string" || typeof sought !== "string") return native(site, ...values);
    const isLong = text.length * sought.length > longestSearch;
    if (!isLong && sought.length <= longText) return native(site, ...values);
    const isPattern = !truthy(plain) && /[$%(*+\-.?[^]/.test(sought);
    if (isPattern && sought.length > longText) budget.parse(sought.length);
    if (isPattern || !isLong) return native(site, ...values);
    const window = Math.ceil(longestSearch / sought.length);
    const start = first(native(site, text, "", init, true)) as number | undefined;
    for (let from = (start ?? Infinity) - 1; from + sought.length <= text.length; from += window) {
      budget.check();
      const found = text.slice(from, from + window + sought.length - 1).indexOf(sought);
      if (found >= 0) return [from + found + 1, from + found + sought.length];
    }
    return undefined;
  };

const iterating: Meter =
  (native, budget) =>
  (site, ...values) =>
    making(native(site, ...values) as LuaFunction, budget);

/** Comparisons that run no Lua take no steps. */
const sorting: Meter =
  (native, budget) =>
  (site, ...values) => {
    const [list, order] = values;
    if (list === undefined || (order !== undefined && typeof order !== "function"))
      return native(site, ...values);
    return native(site, list, (from, left, right) => {
      budget.work(1);
      return (order ?? lessThan)(from, left, right);
    });
  };

/** A reader's text is compiled once its last piece has come. */
const loading: Meter =
  (native, budget) =>
  (site, ...values) => {
    const [source] = values;
    let length = lengthOf(source);
    budget.allocate(sizes.chunk);
    budget.parse(length);
    if (typeof source !== "function") return native(site, ...values);
    const reader = () => {
      const piece = first(callBack(source));
      length += lengthOf(piece);
      if (lengthOf(piece) > 0) budget.allocate(lengthOf(piece));
      else budget.parse(length);
      return piece;
    };
    return native(site, reader, ...values.slice(1));
  };

/** For a function that compiles the arguments at these positions. */
const parsing =
  (...positions: number[]): Meter =>
  (native, budget) =>
  (site, ...values) => {
    for (const position of positions) {
      const text = values[position - 1];
      if (typeof text === "string" && text.length > longText) budget.parse(text.length);
    }
    return native(site, ...values);
  };

/** A function that looks at every byte of its arguments takes about this many in a millisecond. */
const bytesPerMillisecond = 200_000;

const scanning: Meter =
  (native, budget) =>
  (site, ...values) => {
    const length = totalLength(values);
    if (length > longText) budget.check(length / bytesPerMillisecond);
    return native(site, ...values);
  };

/** The frames of a coroutine are counted at the next yield, since they are not yet listed at its own. */
const yielding: Meter = (native, budget) => {
  const mostFrames = new WeakMap<Coroutine, number>();
  let previous: Coroutine | undefined;
  return (site, ...values) => {
    const growth = previous ? previous.frames.length - (mostFrames.get(previous) ?? 1) : 0;
    if (previous && growth > 0) mostFrames.set(previous, previous.frames.length);
    previous = current.coroutine;
    if (growth > 0) budget.allocate(growth * sizes.frame);
    return native(site, ...values);
  };
};

const changingCase = inPieces((done, piece) => done + piece);
const startingCoroutine = costing(() => sizes.coroutine);

/** The meters of each function, innermost first. Those that are not listed make little and take no time. */
const meters: Record<string, Meter[]> = {
  collectgarbage: [slow],
  load: [loading, slow],
  loadstring: [loading, slow],
  newproxy: [costing(() => sizes.table)],
  print: [scanning, slow],
  rawset: [costing(growthOf)],
  tonumber: [scanning],
  tostring: [making],
  unpack: [],
  "coroutine.create": [startingCoroutine],
  "coroutine.wrap": [startingCoroutine],
  "coroutine.yield": [yielding],
  "os.date": [parsing(1), making],
  "string.byte": [],
  "string.char": [making],
  "string.dump": [making, slow],
  "string.find": [searching, making],
  "string.format": [parsing(1), scanning, making],
  "string.gfind": [parsing(2), iterating, making],
  "string.gmatch": [parsing(2), iterating, making],
  "string.gsub": [parsing(2, 3), making],
  "string.lower": [changingCase, making],
  "string.match": [parsing(2), making],
  "string.pack": [parsing(1), making],
  "string.packsize": [parsing(1)],
  "string.rep": [repeating, making],
  "string.reverse": [inPieces((done, piece) => piece + done), making],
  "string.sub": [making],
  "string.unpack": [parsing(1), making],
  "string.upper": [changingCase, making],
  "table.concat": [making],
  "table.create": [making],
  "table.insert": [costing(() => sizes.item)],
  "table.move": [
    costing((source, from, to, start, target = source) =>
      growthOf(target, amountOf(start) + amountOf(to) - amountOf(from), true) > 0
        ? sizes.item * Math.max(0, amountOf(to) - amountOf(from) + 1)
        : 0,
    ),
    slow,
  ],
  "table.pack": [making],
  "table.sort": [sorting],
  "table.unpack": [],
  "utf8.char": [making],
  "utf8.codepoint": [],
  "utf8.len": [scanning],
  "utf8.offset": [scanning],
};

/** For a state whose libraries are open. */
export function meterLibraries(state: State, budget: Budget): void {
  for (const [path, list] of Object.entries(meters)) {
    const [library, name] = path.includes(".") ? path.split(".") : ["_G", path];
    const table = state.libraries.get(library)?.table;
    const native = table && rawGet(table, name);
    if (table === undefined || typeof native !== "function") continue;
    const metered = [...list, timed].reduce((inner, meter) => meter(inner, budget), native);
    state.natives.set(metered, path);
    rawSet(table, name, metered);
  }
}
