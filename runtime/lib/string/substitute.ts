// `string.gsub`.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { offsetOf, sizeOf, sliceOf } from "../../engine/string-access.ts";
import { detached } from "../../engine/substrings.ts";
import { keepingFrame } from "../../engine/tail-calls.ts";
import { fail } from "../../errors/errors.ts";
import { flattened, toText } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import { index } from "../../tables/indexing.ts";
import { Table } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import { typeName } from "../../values/type-name.ts";
import { first, isList, type LuaFunction, type LuaValue, type Results, truthy } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";
import { CompilationCache } from "./compilation-cache.ts";
import { type Matcher, matchers } from "./pattern/matcher.ts";
import { invalidCaptureIndex } from "./pattern/parser.ts";

type Replacement = string | Table | LuaFunction;

function isReplacement(value: LuaValue): value is Replacement {
  return typeof value === "string" || typeof value === "function" || value instanceof Table;
}

export function gsub(
  site: Site,
  subject: LuaValue,
  pattern: LuaValue,
  replacement: LuaValue,
  limit: LuaValue,
): Results {
  if (
    typeof subject === "string" &&
    typeof pattern === "string" &&
    limit === undefined &&
    isReplacement(replacement)
  )
    return keepingFrame(
      substitute(site, subject, matchers.get(pattern, site), replacement, sizeOf(subject) + 1),
    );
  return checkAndSubstitute(slowPath("string.gsub", ...arguments));
}

function checkAndSubstitute(args: Arguments): Results {
  const { edition } = current.state;
  const subject = args.string(1);
  const matcher = matchers.get(args.string(2), args.site);
  const limit = args.index(4, sizeOf(subject) + 1);
  const replacement = toText(args.get(3)) ?? args.get(3);
  if (!isReplacement(replacement)) {
    const expected = "string/function/table";
    return edition >= 5.4 ? args.rejectType(3, expected) : args.reject(3, `${expected} expected`);
  }
  return substitute(
    args.site,
    subject,
    matcher,
    replacement,
    limit < 0 && edition === 5.2 ? Infinity : limit,
  );
}

function substitute(
  site: Site,
  subject: string,
  matcher: Matcher,
  replacement: Replacement,
  limit: number,
): Results {
  let finished = "";
  let recent = "";
  let count = 0;
  let copied = 0;
  let previousEnd = -1;
  let template: Template | string | undefined;
  for (let from = 0; count < limit && matcher.search(site, subject, from); ) {
    from = matcher.resumption;
    if (matcher.merelyTouches(previousEnd)) continue;
    const { start, end } = matcher;
    let text: string | undefined;
    if (typeof replacement === "string") {
      template ??= offsetOf(replacement, "%") >= 0 ? templates.get(replacement, site) : replacement;
      text = typeof template === "string" ? template : expand(site, subject, matcher, template);
    } else {
      text = lookUp(site, subject, matcher, replacement);
    }
    if (text !== undefined) {
      recent += start > copied ? sliceOf(subject, copied, start) + text : text;
      copied = end;
    }
    if (++count % 1024 === 0) {
      if (uses.limits) current.state.budget?.reserve(sizeOf(finished) + sizeOf(recent));
      finished += flattened(recent);
      recent = "";
    }
    previousEnd = end;
    if (matcher.isAnchored) break;
  }
  return [count === 0 ? subject : detached(finished + recent + sliceOf(subject, copied), subject), count];
}

/** Nothing when the match is to be kept. */
function lookUp(
  site: Site,
  subject: string,
  matcher: Matcher,
  source: Table | LuaFunction,
): string | undefined {
  let value: LuaValue;
  if (typeof source === "function") {
    const captures = matcher.results(site, subject);
    value = first(isList(captures) ? source(nativeSite, ...captures) : source(nativeSite, captures));
  } else {
    value = index(nativeSite, source, matcher.capture(site, subject, 0));
  }
  if (!truthy(value)) return undefined;
  return toText(value) ?? fail(site, `invalid replacement value (a ${typeName(value)})`);
}

/** Literal text, the number after a `%`, or nothing for a `%` that the dialect does not allow. */
type Template = readonly (string | number | undefined)[];

function parseTemplate(text: string): Template {
  return text
    .split(/(%.?)/s)
    .filter((piece) => piece !== "")
    .map((piece) => {
      if (piece[0] !== "%") return piece;
      const escaped = piece[1] ?? "\0";
      if (escaped >= "0" && escaped <= "9") return Number(escaped);
      return escaped === "%" || current.state.edition < 5.2 ? escaped : undefined;
    });
}

const templates = /* @__PURE__ */ new CompilationCache(parseTemplate);

function expand(site: Site, subject: string, matcher: Matcher, template: Template): string {
  let text = "";
  for (const part of template) {
    if (typeof part === "string") text += part;
    else if (part === undefined) fail(site, "invalid use of '%' in replacement string");
    else if (part === 0) text += matcher.matched(subject);
    else if (part === 1 || part <= matcher.captureCount) text += matcher.capture(site, subject, part - 1);
    else fail(site, invalidCaptureIndex(part, current.state.edition >= 5.3));
  }
  return text;
}
