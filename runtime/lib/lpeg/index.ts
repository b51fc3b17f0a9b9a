// The module `lpeg`: parsing expression grammars.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { current, type State } from "../../state.ts";
import { setIndex } from "../../tables/indexing.ts";
import { Table } from "../../tables/table.ts";
import { isSafe } from "../../values/numbers.ts";
import { type LuaValue, none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { namedMetatable, nativeTable, offerModules } from "../c/support.ts";
import { slowPath } from "../slow-path.ts";
import { fixedLength, reaches } from "./analysis.ts";
import { characterClasses } from "./classes.ts";
import { capture, literal, oneOf, variable } from "./combinators.ts";
import { createWorkspace } from "./machine.ts";
import { builder, operators, unary } from "./operators.ts";
import { matchPattern, nodeAt, Pattern, patternAt, patternTypeName, wrap } from "./pattern.ts";
import { symbolsBetween, symbolsIn } from "./symbols.ts";
import { always, hasCapture, makeNode, type Node } from "./tree.ts";

function match(site: Site, pattern: LuaValue, subject: LuaValue, init: LuaValue = 1): Results {
  if (pattern instanceof Pattern && typeof subject === "string" && isSafe(init) && arguments.length <= 4) {
    return matchPattern(site, pattern, subject, init, none);
  }
  const args = slowPath("lpeg.match", ...arguments);
  return matchPattern(site, patternAt(args, 1), args.string(2), args.index(3, 1), args.rest(4));
}

function P(site: Site, value: LuaValue): Results {
  if (typeof value === "string") return wrap(site, literal(value));
  const args = slowPath("lpeg.P", ...arguments);
  args.any(1);
  return patternAt(args, 1);
}

function type(_site: Site, value: LuaValue): Results {
  return value instanceof Pattern ? "pattern" : undefined;
}

function setmaxstack(_site: Site): Results {
  const args = new Arguments("lpeg.setmaxstack", arguments);
  const limit = args.index(1);
  if (limit <= 0 || limit > 21_474_836) args.reject(1, "out of range");
  current.state.part(createWorkspace).stackLimit = limit;
  return none;
}

function locale(site: Site): Results {
  const args = new Arguments("lpeg.locale", arguments);
  const table = args.get(1) === undefined ? new Table() : args.table(1);
  for (const [name, symbols] of characterClasses())
    setIndex(nativeSite, table, name, wrap(site, oneOf(symbols)));
  return table;
}

function ranges(args: Arguments): Node {
  let pairs = "";
  for (let position = 1; position <= args.count; position++) {
    const pair = args.string(position);
    pairs += pair.length === 2 ? pair : args.reject(position, "range must have two characters");
  }
  return oneOf(symbolsBetween(pairs));
}

function codePoints(args: Arguments): Node {
  const [first, last] = [args.index(1), args.index(2)];
  if (first < 0 || first > last) args.reject(2, "empty range");
  if (last > 0x10ffff) args.reject(2, "invalid code point");
  if (last < 0x80) return oneOf(symbolsBetween(String.fromCharCode(first, last)));
  return makeNode("codePoint", [first, last]);
}

function behind(args: Arguments): Node {
  const body = nodeAt(args, 1);
  const count = fixedLength(body);
  if (Number.isNaN(count)) args.reject(1, "pattern may not have fixed length");
  if (reaches(body, hasCapture)) args.reject(1, "pattern have captures");
  if (count > 255) args.reject(1, "pattern too long to look behind");
  return makeNode("behind", count, [body]);
}

function argument(args: Arguments): Node {
  const number = args.index(1);
  if (number <= 0 || number >= 2 ** 15) args.reject(1, "invalid argument index");
  return capture("argument", always, [number]);
}

function group(args: Arguments): Node {
  const name = args.get(2);
  return name === undefined ? capture("group", nodeAt(args, 1)) : capture("named", nodeAt(args, 1), [name]);
}

const builders: Record<string, (args: Arguments) => Node> = {
  S: (args) => oneOf(symbolsIn(args.string(1))),
  R: ranges,
  utfR: codePoints,
  B: behind,
  V: (args) => variable(args.get(1) ?? args.reject(1, "non-nil value expected")),
  Carg: argument,
  Cb: (args) => capture("back", always, [args.any(1)]),
  Cc: (args) => (args.count === 0 ? always : capture("constants", always, args.rest(1))),
  Cf: (args) => capture("fold", nodeAt(args, 1), [args.function(2)]),
  Cg: group,
  Cmt: (args) => capture("matchTime", nodeAt(args, 1), [args.function(2)]),
  Cp: () => capture("position", always),
};

function createModule(state: State): Table {
  const made = Object.entries(builders).map(([name, build]) => [name, builder(`lpeg.${name}`, build)]);
  const members = {
    ...Object.fromEntries(made),
    C: unary("lpeg.C", (body) => capture("text", body)),
    Cs: unary("lpeg.Cs", (body) => capture("substitution", body)),
    Ct: unary("lpeg.Ct", (body) => capture("table", body)),
    P,
    match,
    type,
    setmaxstack,
    locale,
    version: () => "1.0.2",
  };
  const lpeg = nativeTable(state, "lpeg", members);
  namedMetatable(patternTypeName, () => ({ ...operators(), __index: lpeg }));
  return lpeg;
}

/** Patterns have the module's functions as methods, so a state has one such table however often it is required. */
export function openLpeg(state: State): Table {
  return state.part(createModule);
}

export function offerLpeg(state: State): void {
  offerModules(state, { lpeg: openLpeg });
}
