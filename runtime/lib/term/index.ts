// What test runners use of the module `term`: whether a file is a terminal, and colours.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { concat } from "../../operators/concatenation.ts";
import { current, type State } from "../../state.ts";
import { index } from "../../tables/indexing.ts";
import { rawGet, rawSet } from "../../tables/raw-access.ts";
import { record, Table } from "../../tables/table.ts";
import { display } from "../../values/display.ts";
import type { LuaValue, Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { nativeTable, offerModules } from "../c/support.ts";
import { checkHandle } from "../io/file.ts";

function isatty(_site: Site): Results {
  const { device, isClosed } = checkHandle(new Arguments("term.isatty", arguments));
  const posix = current.state.host?.system?.posix;
  return (
    posix !== undefined &&
    !isClosed &&
    "descriptor" in device &&
    posix.isTerminal(device.descriptor as number)
  );
}

/** The parameters of ECMA-48's "select graphic rendition". */
function renditions(): [name: string, parameter: number][] {
  const hues = "black red green yellow blue magenta cyan white".split(" ");
  const styles = { bright: 1, dim: 2, underscore: 4, blink: 5, reverse: 7, hidden: 8 };
  return [
    ...Object.entries({ reset: 0, clear: 0, default: 0, ...styles }),
    ...hues.map((hue, offset): [string, number] => [hue, 30 + offset]),
    ...hues.map((hue, offset): [string, number] => [`on${hue}`, 40 + offset]),
  ];
}

function join(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  return concat(site, display(site, left), display(site, right));
}

/** A colour joins to a string as its escape sequence, and called with a text gives that text in the colour. */
function openColors(state: State): Table {
  const known = rawGet(state.loaded, "term.colors");
  if (known instanceof Table) return known;
  const colors = new Table();
  const metatable = nativeTable(state, undefined, {
    __tostring: (_site, color) => index(nativeSite, color, "value"),
    __concat: join,
    __call: (site, color, text) => join(site, join(site, color, text), rawGet(colors, "reset")),
  });
  for (const [name, parameter] of renditions()) {
    const color = record({ value: `\x1b[${parameter}m` });
    color.λmeta = metatable;
    rawSet(colors, name, color);
  }
  rawSet(state.loaded, "term.colors", colors);
  return colors;
}

/** The rock's own Lua files, where they are installed, build the rest on `term.core`. */
export function offerTerm(state: State): void {
  offerModules(state, {
    term: () => nativeTable(state, "term", { isatty, colors: openColors(state) }),
    "term.core": () => nativeTable(state, "term", { isatty }),
    "term.colors": openColors,
  });
}
