// Reads luacheck's inline options, and finds the lines that each one holds for.

import type { Comment, FunctionExpression } from "../syntax/ast.ts";
import { contains } from "../syntax/walk.ts";
import type { ParsedFile } from "./finding.ts";

/** By name, with spaces as in `read globals`. The words of a switch such as `no unused` are empty. */
export type Options = Map<string, string[]>;

interface ScopedOptions {
  options: Options;
  firstLine: number;
  lastLine: number;
}

const optionName =
  /^(?:(?:new |not )?(?:read )?globals|ignore|enable|only|std|(?:no )?(?:global|unused(?: args| secondaries)?|redefined|self|compat|module|allow defined|max))(?= |$)/;

function parseOptions(text: string): Options {
  const options: Options = new Map();
  let words: string[] = [];
  for (const part of text.split(",").map((part) => part.trim().replace(/\s+/g, " "))) {
    const name = optionName.exec(part.replaceAll("_globals", " globals").replace(/^(new|no)_/, "$1 "))?.[0];
    // luacheck refuses `globals a, b`, but its meaning is plain.
    if (name !== undefined) {
      words = [];
      options.set(name, words);
    }
    words.push(...(part.slice(name?.length).match(/\S+/g) ?? []));
  }
  return options;
}

function withoutNotes(text: string): string {
  const shorter = text.replace(/\([^()]*\)/g, " ");
  return shorter === text ? text.split(" --")[0].trim() : withoutNotes(shorter);
}

export function startsLine(source: string, { start }: Comment): boolean {
  let before = start - 1;
  while (source[before] === " " || source[before] === "\t") before--;
  return before < 0 || source[before] === "\n" || source[before] === "\r";
}

/**
 * Beside code, options hold for that line. On a line of their own they hold to the `pop` that matches the latest
 * `push`, or else to the end of their function.
 */
export function luacheckOptions({ chunk, scopes }: ParsedFile): ScopedOptions[] {
  const all: ScopedOptions[] = [];
  const functions = [...scopes.functions.keys()].filter((node) => node.type === "Function");
  /** For each function, the options that each open `push` has gathered. */
  const pushes = new Map<FunctionExpression | undefined, ScopedOptions[][]>();
  for (const comment of chunk.comments) {
    const body = comment.long ? undefined : /^\s*luacheck:(.*)/.exec(comment.text)?.[1];
    if (body === undefined) continue;
    const [, verb, rest] = /^(push\b|pop$)?(.*)/.exec(withoutNotes(body)) as string[];
    const owner = functions
      .filter((node) => contains(node, comment))
      .sort((a, b) => b.start - a.start)
      .at(0);
    const open = pushes.get(owner) ?? [];
    pushes.set(owner, open);
    if (verb === "push") open.push([]);
    if (verb === "pop") for (const scoped of open.pop() ?? []) scoped.lastLine = comment.line;
    const scoped = { options: parseOptions(rest), firstLine: comment.line, lastLine: comment.line };
    all.push(scoped);
    if (!startsLine(chunk.source, comment)) continue;
    scoped.lastLine = owner?.endLine ?? Number.POSITIVE_INFINITY;
    open.at(-1)?.push(scoped);
  }
  return all;
}
