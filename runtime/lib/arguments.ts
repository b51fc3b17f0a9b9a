// Checking the arguments of a library function, with Lua's messages.

import { extraArguments } from "../calls/call-chain.ts";
import { describeSite, type Site } from "../calls/sites.ts";
import { blamedSite, fail } from "../errors/errors.ts";
import { toNumber } from "../operators/arithmetic.ts";
import { toText } from "../operators/concatenation.ts";
import { current } from "../state.ts";
import { displayType } from "../tables/metatables.ts";
import { isTable, type Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { exactInteger, isSafe, toDouble } from "../values/numbers.ts";
import type { LuaFunction, LuaInteger, LuaNumber, LuaValue } from "../values/values.ts";

/** How the caller spelled the function at a site, such as `["method", "rep"]`. */
export function calledAs(site: Site): [kind: string, name: string] | undefined {
  const info = describeSite(site);
  if (info === undefined) return undefined;
  const { edition } = current.state;
  if (info.operation === "iterate")
    return uses.olderDialects && edition < 5.2
      ? ["local", "(for generator)"]
      : ["for iterator", "for iterator"];
  if (info.operation !== "call" && info.operation !== "tail") {
    if (!uses.olderDialects || edition >= 5.4) return ["metamethod", info.operation];
    return edition < 5.2 ? undefined : ["metamethod", `__${info.operation}`];
  }
  const match = /^(\w+) '(.*)'$/s.exec(info.operands[0] ?? "");
  return match ? [match[1], match[2]] : undefined;
}

/** An error from JavaScript passes for its message. */
export type Described = { λtext?: string };

/** C's cast to a 64-bit integer, which on x86-64 gives the least one for a number that does not fit. */
function truncate(value: number): number {
  return Math.abs(value) < 2 ** 63 ? Math.trunc(value) + 0 : -(2 ** 63);
}

/**
 * Wraps a library function's own `arguments`, in which the site is at 0 and Lua's arguments count from 1:
 *
 *     export function rep(_site: Site): Results {
 *       const args = new Arguments("string.rep", arguments);
 *       return args.string(1).repeat(args.index(2));
 *     }
 *
 * A method that takes a `fallback` gives it for a nil or missing argument.
 */
export class Arguments {
  declare readonly name: string;
  declare readonly list: IArguments;

  constructor(name: string, list: IArguments) {
    this.name = name;
    this.list = list;
  }

  get site(): Site {
    return this.list[0];
  }

  get count(): number {
    return this.list.length - 1;
  }

  get(position: number): LuaValue {
    return position < this.list.length ? this.list[position] : undefined;
  }

  /** The arguments from a position on. */
  rest(position: number): LuaValue[] {
    const values: LuaValue[] = [];
    for (let index = position; index < this.list.length; index++) values.push(this.list[index]);
    return values;
  }

  /** `bad argument #1 to 'rep' (problem)` */
  reject(position: number, problem: string): never {
    const [kind, name] = calledAs(blamedSite(this.site)) ?? [
      "",
      uses.olderDialects && current.state.edition < 5.2 ? "?" : this.name,
    ];
    let shown = kind === "method" ? position - 1 : position;
    if (uses.lua55) {
      const extra = extraArguments(this.site, this.get(1));
      if (position <= extra) fail(this.site, `bad extra argument #${position} to '${name}' (${problem})`);
      shown -= extra;
    }
    if (shown > 0) return fail(this.site, `bad argument #${shown} to '${name}' (${problem})`);
    return fail(
      this.site,
      `calling '${name}' on bad self${uses.olderDialects && current.state.edition === 5.2 ? "" : ` (${problem})`}`,
    );
  }

  rejectType(position: number, expected: string): never {
    const actual = position > this.count ? "no value" : displayType(this.get(position));
    return this.reject(position, `${expected} expected, got ${actual}`);
  }

  /** Any value, nil too, so long as it was passed. */
  any(position: number): LuaValue {
    return position > this.count ? this.reject(position, "value expected") : this.get(position);
  }

  string(position: number, fallback?: string): string {
    const value = this.get(position);
    return (
      (value === undefined ? fallback : (toText(value) ?? (value as Described).λtext)) ??
      this.rejectType(position, "string")
    );
  }

  /** Keeps the subtype. */
  number(position: number): LuaNumber {
    return toNumber(this.get(position)) ?? this.rejectType(position, "number");
  }

  double(position: number, fallback?: number): number {
    return fallback !== undefined && this.get(position) === undefined
      ? fallback
      : toDouble(this.number(position));
  }

  /** Before 5.3 any number will do, and loses its fraction. */
  integer(position: number, fallback?: LuaInteger): LuaInteger {
    const value = this.get(position);
    if (isSafe(value)) return value + 0;
    if (value === undefined && fallback !== undefined) return fallback;
    const number = this.number(position);
    if (uses.olderDialects && !current.state.hasIntegers) return truncate(number as number);
    return exactInteger(number) ?? this.reject(position, "number has no integer representation");
  }

  /** An integer used as a position or a count, where rounding past 2^53 changes nothing. */
  index(position: number, fallback?: number): number {
    return Number(this.integer(position, fallback));
  }

  table(position: number): Table {
    const value = this.get(position);
    return isTable(value) ? value : this.rejectType(position, "table");
  }

  function(position: number): LuaFunction {
    const value = this.get(position);
    return typeof value === "function" ? value : this.rejectType(position, "function");
  }

  option<Choice extends string>(position: number, choices: readonly Choice[], fallback?: Choice): Choice {
    const choice = this.string(position, fallback) as Choice;
    return choices.includes(choice) ? choice : this.reject(position, `invalid option '${choice}'`);
  }
}
