// What a whole program needs of `string.format` and of pattern matching, when its formats and patterns are literals.

import { runInState } from "../../../runtime/interop/index.ts";
import { parseFormat } from "../../../runtime/lib/string/format/directives.ts";
import { parsePattern } from "../../../runtime/lib/string/pattern/parser.ts";
import { toRegExp } from "../../../runtime/lib/string/pattern/regexp.ts";
import { unanchored } from "../../../runtime/lib/string/search.ts";
import type { State } from "../../../runtime/state.ts";
import type { ModuleFacts } from "../module-facts.ts";
import type { Uses } from "./constants.ts";

type Texts = (string | undefined)[];

/** What each call gives a string function as one of its arguments. `undefined` stands for any text. */
function textsGiven(modules: ModuleFacts[], name: string, position: number): Texts {
  const wanted = `string.${name}`;
  return modules.flatMap(({ use, paths }) => {
    if (use.escaped.has(wanted)) return [undefined];
    const calls = use.calls.filter(({ path }) => path === wanted);
    return calls.map((call) => call.arguments[position] && paths.literalKey(call.arguments[position]));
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
