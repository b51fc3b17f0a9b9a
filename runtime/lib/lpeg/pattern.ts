// A pattern as a Lua value, and the values that can stand for one.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { toText } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import { index } from "../../tables/indexing.ts";
import { normalizeKey, rawGet } from "../../tables/raw-access.ts";
import { fieldsOf, Table } from "../../tables/table.ts";
import { nextKey } from "../../tables/traversal.ts";
import { toDouble } from "../../values/numbers.ts";
import { isNumber, type LuaValue, type Results, Userdata } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { bytes, capture, literal } from "./combinators.ts";
import { compilePattern } from "./compiler.ts";
import { grammar, nameText } from "./grammar.ts";
import type { Program } from "./instructions.ts";
import { createWorkspace, run } from "./machine.ts";
import { always, type Node, never, type Rule } from "./tree.ts";

export const patternTypeName = "lpeg-pattern";

export class Pattern extends Userdata {
  declare readonly λnode: Node;
  /** Compiled for its first match. */
  declare λprogram: Program | undefined;

  constructor(metatable: Table, node: Node) {
    super(metatable);
    this.λnode = node;
    this.λprogram = undefined;
  }
}

/** `lpeg` must have been opened. */
export function wrap(site: Site, node: Node): Pattern {
  if (node.holding.count >= 2 ** 16) fail(site, "too many Lua values in pattern");
  current.state.budget?.allocate(64);
  return new Pattern(fieldsOf(current.state.registry)[patternTypeName] as Table, node);
}

/** Entry 1 is the first rule, or else its name. */
function grammarOf(site: Site, table: Table): Node {
  const head = rawGet(table, 1);
  const isNamed = toText(head) !== undefined;
  const name = isNamed ? normalizeKey(head) : 1;
  const initial = isNamed ? index(nativeSite, table, name) : head;
  if (initial === undefined) fail(site, "grammar has no initial rule");
  if (!(initial instanceof Pattern)) fail(site, `initial rule '${nameText(name)}' is not a pattern`);
  const rules: Rule[] = [{ name, body: initial.λnode }];
  for (let key = nextKey(table, undefined); key !== undefined; key = nextKey(table, key)) {
    if (key === 1 || key === name) continue;
    const rule = rawGet(table, key);
    if (!(rule instanceof Pattern)) fail(site, `rule '${nameText(key)}' is not a pattern`);
    rules.push({ name: key, body: rule.λnode });
  }
  return grammar(site, rules);
}

/** What `lpeg.P` makes of a value, if it can make anything. */
export function toNode(site: Site, value: LuaValue): Node | undefined {
  if (typeof value === "string") return literal(value);
  return value instanceof Pattern ? value.λnode : otherToNode(site, value);
}

function otherToNode(site: Site, value: LuaValue): Node | undefined {
  if (typeof value === "boolean") return value ? always : never;
  if (typeof value === "function") return capture("matchTime", always, [value]);
  if (value instanceof Table) return grammarOf(site, value);
  if (!isNumber(value)) return undefined;
  const count = toDouble(value);
  return bytes(current.state.hasIntegers && !Number.isInteger(count) ? 0 : Math.trunc(count) || 0);
}

export function nodeAt(args: Arguments, position: number): Node {
  return toNode(args.site, args.get(position)) ?? args.rejectType(position, patternTypeName);
}

export function patternAt(args: Arguments, position: number): Pattern {
  const value = args.get(position);
  return value instanceof Pattern ? value : wrap(args.site, nodeAt(args, position));
}

/** `init` counts from 1, or from the end. As in LPeg, 0 is the end too. */
export function matchPattern(
  site: Site,
  pattern: Pattern,
  subject: string,
  init: number,
  extras: readonly LuaValue[],
): Results {
  pattern.λprogram ??= compilePattern(site, pattern.λnode);
  const start = init > 0 ? Math.min(init - 1, subject.length) : Math.max(subject.length + init, 0);
  return run(site, pattern.λprogram, current.state.part(createWorkspace), subject, start, extras);
}
