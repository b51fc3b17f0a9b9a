// `string.find`, `string.match` and `string.gmatch`.

import type { Site } from "../../calls/sites.ts";
import { offsetOf, sizeOf } from "../../engine/string-access.ts";
import { holding } from "../../reflection/held-values.ts";
import { current } from "../../state.ts";
import { isSafe } from "../../values/numbers.ts";
import {
  type LuaFunction,
  type LuaValue,
  none,
  type Results,
  truthy,
  Userdata,
} from "../../values/values.ts";
import { slowPath } from "../slow-path.ts";
import { CompilationCache } from "./compilation-cache.ts";
import { matcherOf, matchers } from "./pattern/matcher.ts";
import { startOffset } from "./positions.ts";

/** A start past the end finds nothing, except in 5.1, which moves it back. */
function searchOffset(subject: string, position: number): number {
  const offset = startOffset(position, sizeOf(subject));
  if (offset <= sizeOf(subject)) return offset;
  return current.state.edition < 5.2 ? sizeOf(subject) : sizeOf(subject) + 1;
}

const specialBytes = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, code) =>
  Number("^$*+?.([%-".includes(String.fromCharCode(code))),
);

function isLiteral(pattern: string): boolean {
  for (let offset = 0; offset < pattern.length; offset++) {
    const code = pattern.charCodeAt(offset);
    if (specialBytes[code] === 1) return false;
    if (code === 0 && current.state.version === "5.1") break;
  }
  return true;
}

/** `find` takes a pattern that has no special byte for plain text, and has no matcher for it. */
const searches = /* @__PURE__ */ new CompilationCache((pattern) =>
  isLiteral(pattern) ? null : matcherOf(pattern),
);

export function find(
  site: Site,
  subject: LuaValue,
  pattern: LuaValue,
  init: LuaValue,
  plain: LuaValue,
): Results {
  const position = init === undefined ? 1 : init;
  if (typeof subject === "string" && typeof pattern === "string" && isSafe(position))
    return locate(site, subject, pattern, position, plain);
  const args = slowPath("string.find", ...arguments);
  return locate(site, args.string(1), args.string(2), args.index(3, 1), plain);
}

function locate(site: Site, subject: string, pattern: string, position: number, plain: LuaValue): Results {
  const from = searchOffset(subject, position);
  if (from > sizeOf(subject)) return undefined;
  const matcher = truthy(plain) ? null : searches.get(pattern, site);
  if (matcher === null) {
    const start = offsetOf(subject, pattern, from);
    return start < 0 ? undefined : [start + 1, start + sizeOf(pattern)];
  }
  if (!matcher.search(site, subject, from)) return undefined;
  if (matcher.captureCount === 0) return [matcher.start + 1, matcher.end];
  const values = matcher.listCaptures(site, subject, 2);
  values[0] = matcher.start + 1;
  values[1] = matcher.end;
  return values;
}

export function match(site: Site, subject: LuaValue, pattern: LuaValue, init: LuaValue): Results {
  const position = init === undefined ? 1 : init;
  if (typeof subject === "string" && typeof pattern === "string" && isSafe(position))
    return extract(site, subject, pattern, position);
  const args = slowPath("string.match", ...arguments);
  return extract(site, args.string(1), args.string(2), args.index(3, 1));
}

function extract(site: Site, subject: string, pattern: string, position: number): Results {
  const matcher = matchers.get(pattern, site);
  return matcher.search(site, subject, searchOffset(subject, position))
    ? matcher.results(site, subject)
    : undefined;
}

export function gmatch(site: Site, subject: LuaValue, pattern: LuaValue, init: LuaValue): Results {
  if (typeof subject === "string" && typeof pattern === "string" && init === undefined)
    return iterateMatches(site, subject, pattern, 1);
  const args = slowPath("string.gmatch", ...arguments);
  return iterateMatches(
    site,
    args.string(1),
    args.string(2),
    current.state.edition >= 5.4 ? args.index(3, 1) : 1,
  );
}

/** An anchor would stop the iteration, so for `gmatch` a caret is an ordinary character. */
export function unanchored(pattern: string): string {
  return pattern[0] === "^" ? `%${pattern}` : pattern;
}

function iterateMatches(origin: Site, subject: string, pattern: string, position: number): LuaFunction {
  const matcher = matchers.get(unanchored(pattern), origin);
  let from = searchOffset(subject, position);
  let previousEnd = -1;
  const iterator: LuaFunction = (site) => {
    while (matcher.search(site, subject, from)) {
      from = matcher.resumption;
      if (matcher.merelyTouches(previousEnd)) continue;
      previousEnd = matcher.end;
      return matcher.results(site, subject);
    }
    return none;
  };
  return holding(iterator, () => [subject, pattern, current.state.hasIntegers ? new Userdata() : from]);
}
