// `os.clock`, `os.date`, `os.difftime` and `os.time`.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { systemOf } from "../../host/no-system.ts";
import { toNumber } from "../../operators/arithmetic.ts";
import { current } from "../../state.ts";
import { index, setIndex } from "../../tables/indexing.ts";
import { Table } from "../../tables/table.ts";
import { exactInteger, integer } from "../../values/numbers.ts";
import { type LuaValue, type Results, truthy } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { type CalendarTime, type DateFields, fromCalendar, toCalendar } from "./calendar.ts";
import { convert } from "./date-format.ts";

/** The conversions of C99, which are all that Lua accepts from 5.2 on. */
const standardConversion = /^(?:[aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%]|E[cCxXyY]|O[deHImMSuUVwWy])$/;

function now(): number {
  return Math.floor(Date.now() / 1000);
}

export function clock(): Results {
  const { state } = current;
  return state.float(systemOf(state.host).clock());
}

export function difftime(_site: Site): Results {
  const args = new Arguments("os.difftime", arguments);
  const { state } = current;
  return state.float(args.index(1) - args.index(2, state.hasIntegers ? undefined : 0));
}

function storeFields(table: Table, date: CalendarTime): Table {
  for (const key of ["year", "month", "day", "hour", "min", "sec", "yday", "wday", "isdst"] as const) {
    setIndex(nativeSite, table, key, date[key]);
  }
  return table;
}

function formatDate(args: Arguments, format: string, date: CalendarTime): string {
  const { edition, version } = current.state;
  // 5.1 hands the C library one letter at a time, and LuaJIT the whole format.
  const pattern = version === "5.1" ? /%(.?)/gs : version === "jit" ? /%(-?[EO]?.?)/gs : /%([EO]?.?)/gs;
  return format.replace(pattern, (whole, conversion: string, offset: number) => {
    if (edition >= 5.2 && !standardConversion.test(conversion)) {
      args.reject(1, `invalid conversion specifier '${format.slice(offset).split("\0", 1)[0]}'`);
    }
    return convert(conversion.slice(-1), date, conversion[0] !== "-") ?? whole;
  });
}

export function date(site: Site): Results {
  const args = new Arguments("os.date", arguments);
  const { edition } = current.state;
  const text = args.string(1, "%c");
  const isUniversal = text[0] === "!";
  const format = isUniversal ? text.slice(1) : text;
  const calendar = toCalendar(args.index(2, now()), isUniversal);
  if (calendar)
    return format === "*t" ? storeFields(new Table(), calendar) : formatDate(args, format, calendar);
  return unrepresentable(site, edition < 5.4 ? "time" : "date");
}

function unrepresentable(site: Site, kind: string): undefined {
  if (current.state.hasIntegers) fail(site, `${kind} result cannot be represented in this installation`);
  return undefined;
}

function readField(site: Site, table: Table, key: keyof DateFields): number {
  const { edition, hasIntegers } = current.state;
  const value = index(nativeSite, table, key);
  const number = toNumber(value);
  const whole = number === undefined || !hasIntegers ? number : exactInteger(number);
  if (whole === undefined) {
    if (value !== undefined && hasIntegers) fail(site, `field '${key}' is not an integer`);
    const defaults: Partial<DateFields> = { hour: 12, min: 0, sec: 0 };
    return defaults[key] ?? fail(site, `field '${key}' missing in date table`);
  }
  if (!hasIntegers) return Number(whole) | 0;
  const stored = Number(whole) - (key === "year" ? 1900 : Number(key === "month"));
  const fits = edition < 5.4 ? Math.abs(Number(whole)) < 2 ** 30 : stored === (stored | 0);
  return fits ? Number(whole) : fail(site, `field '${key}' is out-of-bound`);
}

export function time(site: Site, argument: LuaValue): Results {
  if (argument === undefined) return now();
  const table = new Arguments("os.time", arguments).table(1);
  const { edition, hasIntegers } = current.state;
  const keys: (keyof DateFields)[] = ["year", "month", "day", "hour", "min", "sec"];
  const fields = {} as DateFields;
  for (const key of edition < 5.4 ? keys.reverse() : keys) fields[key] = readField(site, table, key);
  const isdst = index(nativeSite, table, "isdst");
  const seconds = fromCalendar(fields, isdst === undefined ? undefined : truthy(isdst));
  const calendar = toCalendar(seconds, false);
  if (calendar && hasIntegers) storeFields(table, calendar);
  // C's `mktime` has no way to tell the second before 1970 from a failure.
  if (!calendar || seconds === -1) return unrepresentable(site, "time");
  return hasIntegers ? integer(BigInt(seconds)) : seconds;
}
