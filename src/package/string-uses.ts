// What a whole program needs of `string.format` and of pattern matching, when its formats and patterns are literals.

import { runInState } from "../../runtime/interop/index.ts";
import { parseFormat } from "../../runtime/lib/string/format/directives.ts";
import { parsePattern } from "../../runtime/lib/string/pattern/parser.ts";
import { toRegExp } from "../../runtime/lib/string/pattern/regexp.ts";
import { unanchored } from "../../runtime/lib/string/search.ts";
import type { State } from "../../runtime/state.ts";
import { fixedValue } from "../analysis/capabilities/global-paths.ts";
import type { Scopes } from "../analysis/scopes/scope-facts.ts";
import type { ModuleFacts } from "../link/module-facts.ts";
import type { Uses } from "../link/program/constants.ts";
import type * as Lua from "../syntax/ast.ts";
import { withoutParentheses } from "../syntax/spine.ts";

type Texts = (string | undefined)[];

function literalText(scopes: Scopes, argument: Lua.Expression | undefined): string | undefined {
  const node = argument && withoutParentheses(argument);
  const value = node?.type === "Name" ? fixedValue(scopes, node) : node;
  return value?.type === "String" ? value.value : undefined;
}

/** What each call gives a string function as one of its arguments. `undefined` stands for any text. */
function textsGiven(modules: ModuleFacts[], name: string, position: number): Texts {
  const wanted = `string.${name}`;
  return modules.flatMap(({ use, facts }) => {
    if (use.escaped.has(wanted)) return [undefined];
    const calls = use.calls.filter(({ path }) => path === wanted);
    return calls.map((call) => literalText(facts.scopes, call.arguments[position]));
  });
}

function areKnown(texts: Texts): texts is string[] {
  return !texts.includes(undefined);
}

function formatUses(modules: ModuleFacts[]): Uses {
  const formats = textsGiven(modules, "format", 0);
  if (!areKnown(formats)) return {};
  const directives = formats.flatMap(parseFormat);
  const has = (wanted: string) => directives.some(({ family }) => family === wanted);
  return {
    faultyFormats: directives.some(({ problem }) => problem !== undefined),
    unsignedFormats: has("unsigned"),
    floatFormats: has("float"),
    rareFormats: has("rare"),
  };
}

function patternUses(modules: ModuleFacts[]): Uses {
  const givenTo = (...names: string[]) => names.flatMap((name) => textsGiven(modules, name, 1));
  const iterated = givenTo("gmatch", "gfind").map((text) => text && unanchored(text));
  const texts = [...givenTo("find", "match", "gsub"), ...iterated];
  if (!areKnown(texts)) return {};
  const knownPatterns: Uses["knownPatterns"] = [];
  for (const text of new Set(texts)) {
    const pattern = parsePattern(text);
    const regExp = toRegExp(pattern);
    if (regExp === undefined) return {};
    knownPatterns.push([text, { ...pattern, items: [] }, regExp.source, regExp.flags]);
  }
  return { unknownPatterns: false, knownPatterns };
}

/** For a program that reaches string functions only by name. The state gives the runtime's parsers their dialect. */
export function stringUses(modules: ModuleFacts[], state: State): Uses {
  return runInState(state, () => ({ ...formatUses(modules), ...patternUses(modules) }));
}
