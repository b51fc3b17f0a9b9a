// The classes of characters in the C locale, which is the only one.

import { type Symbols, symbolsBetween } from "./symbols.ts";

/** Each pair of bytes is a range. */
const ranges = {
  alnum: "09AZaz",
  alpha: "AZaz",
  cntrl: "\x00\x1f\x7f\x7f",
  digit: "09",
  graph: "!~",
  lower: "az",
  print: " ~",
  punct: "!/:@[`{~",
  space: "\t\r  ",
  upper: "AZ",
  xdigit: "09AFaf",
};

export function characterClasses(): [name: string, symbols: Symbols][] {
  return Object.entries(ranges).map(([name, pairs]) => [name, symbolsBetween(pairs)]);
}
