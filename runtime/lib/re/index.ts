// The module `re`, which writes `lpeg`'s patterns in a notation like that of regular expressions.

import type { Site } from "../../calls/sites.ts";
import { current, type State } from "../../state.ts";
import type { Table } from "../../tables/table.ts";
import { type LuaValue, none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { nativeTable, offerModules } from "../c/support.ts";
import * as make from "../lpeg/combinators.ts";
import { grammar } from "../lpeg/grammar.ts";
import { openLpeg } from "../lpeg/index.ts";
import { transformed } from "../lpeg/operators.ts";
import { matchPattern, Pattern, wrap } from "../lpeg/pattern.ts";
import { always, type Node } from "../lpeg/tree.ts";
import { parseNotation } from "./parser.ts";

const mostRemembered = 256;

/** For each function, what it has made of its latest patterns. */
function createMemories() {
  const memory = () => new Map<LuaValue, { pattern: Pattern; replacement: LuaValue }>();
  return { match: memory(), find: memory(), gsub: memory() };
}

function compiled(args: Arguments, position: number, definitions?: LuaValue): Pattern {
  const value = args.get(position);
  return value instanceof Pattern
    ? value
    : wrap(args.site, parseNotation(args.string(position), definitions));
}

/** What `adapt` makes of the pattern that is the second argument. */
function prepared(
  args: Arguments,
  use: keyof ReturnType<typeof createMemories>,
  adapt: (node: Node) => Node,
  replacement?: LuaValue,
): Pattern {
  const memory = current.state.part(createMemories)[use];
  const known = memory.get(args.get(2));
  if (known !== undefined && known.replacement === replacement) return known.pattern;
  const pattern = wrap(args.site, adapt(compiled(args, 2).λnode));
  if (memory.size >= mostRemembered) memory.clear();
  memory.set(args.get(2), { pattern, replacement });
  return pattern;
}

function compile(_site: Site): Results {
  const args = new Arguments("re.compile", arguments);
  return compiled(args, 1, args.get(2));
}

function match(site: Site): Results {
  const args = new Arguments("re.match", arguments);
  const pattern = prepared(args, "match", (node) => node);
  return matchPattern(site, pattern, args.string(1), args.index(3, 1), none);
}

function find(site: Site): Results {
  const args = new Arguments("re.find", arguments);
  const pattern = prepared(args, "find", (node) => {
    const position = make.capture("position", always);
    const here = [position, make.capture("nth", node, [0]), position].reduce(make.sequence);
    const further = make.sequence(make.bytes(1), make.variable(1));
    return grammar(site, [{ name: 1, body: make.choice(here, further) }]);
  });
  const ends = matchPattern(site, pattern, args.string(1), args.index(3, 1), none) as number[] | undefined;
  return ends && [ends[0], ends[1] - 1];
}

function gsub(site: Site): Results {
  const args = new Arguments("re.gsub", arguments);
  const replacement = args.get(3);
  const everywhere = (node: Node) => {
    const replaced = transformed(node, replacement, (problem) => args.reject(3, problem));
    return make.capture("substitution", make.repeated(site, make.choice(replaced, make.bytes(1)), 0));
  };
  return matchPattern(site, prepared(args, "gsub", everywhere, replacement), args.string(1), 1, none);
}

function openRe(state: State): Table {
  openLpeg(state);
  // There is one locale, so there is nothing to update.
  return nativeTable(state, "re", { compile, match, find, gsub, updatelocale: () => none });
}

export function offerRe(state: State): void {
  offerModules(state, { re: openRe });
}
