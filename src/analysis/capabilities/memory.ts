// Finds the code that could notice a garbage collection. Only that code pays for making collections exact.

import { lastIndexWhere } from "../../../runtime/calls/binary-search.ts";
import type * as Lua from "../../syntax/ast.ts";
import { lastWordOf, wordOf } from "../../syntax/spine.ts";
import { bindingsOf, walk } from "../../syntax/walk.ts";
import type { Scopes } from "../scopes/scope-facts.ts";
import type { Words } from "./words.ts";

/** Whoever says one of these can be waiting for a collection that nobody asks for. */
const passiveWords = ["__mode", "__gc", "newproxy"];
const activeWord = "collectgarbage";

function hasAny({ start, end }: Lua.Span, offsets: number[]): boolean {
  return offsets[lastIndexWhere(offsets, (offset) => offset < start) + 1] < end;
}

/** The offsets of these words, and of the names of the functions and aliases that contain one. */
function findMentions(chunk: Lua.Chunk, roots: string[]): number[] {
  const mentions: number[] = [];
  const words = new Set<string | undefined>(roots);
  /** Functions and aliases that have begun, the innermost last. */
  const open: [name: string | undefined, value: Lua.Expression][] = [];
  walk(chunk, (node) => {
    while ((open.at(-1)?.[1].end ?? Infinity) <= node.start) {
      const [name, value] = open.pop() as (typeof open)[0];
      if (name !== undefined && hasAny(value, mentions)) words.add(name);
    }
    const word = wordOf(node);
    if (word === undefined) {
      const [targets, values] = bindingsOf(node);
      for (let index = Math.min(targets.length, values.length) - 1; index >= 0; index--) {
        const { type } = values[index];
        if (type === "Function" || type === "Name") open.push([lastWordOf(targets[index]), values[index]]);
      }
    } else if (words.has(word)) {
      mentions.push(node.start);
    }
    return true;
  });
  return mentions;
}

export class MemoryUse {
  /** Whether the chunk has to stop for collections by itself. */
  readonly polls: boolean;
  /** Tables that are given a metatable, or asked for theirs, whose `__mode` is assigned only afterwards. */
  readonly weakenedLate = new Set<Lua.Node>();
  /** Where the source names the collector, or a function that does. In order. */
  private readonly mentions: number[];
  /** The same for `collectgarbage` alone. */
  private readonly requests: number[] = [];

  constructor(chunk: Lua.Chunk, scopes: Scopes, words: Words) {
    this.polls = passiveWords.some((word) => words.has(word));
    if (words.has(activeWord)) this.requests = findMentions(chunk, [activeWord]);
    this.mentions = this.polls ? findMentions(chunk, [...passiveWords, activeWord]) : this.requests;
    if (this.polls && scopes.indexings.some(({ key }) => wordOf(key) === "__mode")) this.findLateModes(chunk);
  }

  isMentionedIn(span: Lua.Span): boolean {
    return hasAny(span, this.mentions);
  }

  /** Whether the code may ask for a collection. */
  isRequestedIn(span: Lua.Span): boolean {
    return hasAny(span, this.requests);
  }

  /** `setmetatable(t, mt) … mt.__mode = "k"`, and `getmetatable(t).__mode = "k"` */
  private findLateModes(chunk: Lua.Chunk): void {
    const textOf = ({ start, end }: Lua.Span) => chunk.source.slice(start, end);
    const tablesByMetatable = new Map<string, Lua.Expression[]>();
    const note = (metatable: Lua.Expression, table: Lua.Expression) =>
      tablesByMetatable.set(textOf(metatable), [...(tablesByMetatable.get(textOf(metatable)) ?? []), table]);
    const askedOf = (node: Lua.Expression | undefined) =>
      node?.type === "Call" && lastWordOf(node.callee) === "getmetatable" ? node.arguments.slice(0, 1) : [];
    walk(chunk, (node) => {
      if (node.type === "Call" && lastWordOf(node.callee) === "setmetatable" && node.arguments.length === 2)
        note(node.arguments[1], node.arguments[0]);
      const [targets, values] = bindingsOf(node);
      for (const [index, target] of targets.entries()) {
        for (const table of askedOf(values[index])) note(target, table);
        if (target.type !== "Index" || wordOf(target.key) !== "__mode") continue;
        for (const table of [
          ...askedOf(target.object),
          ...(tablesByMetatable.get(textOf(target.object)) ?? []),
        ])
          this.weakenedLate.add(table);
      }
      return true;
    });
  }
}
