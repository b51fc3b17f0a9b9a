// Decides whether the luacheck options that hold on a line silence a problem there.

import { type LuaVersion, luaVersions } from "../../runtime/versions.ts";
import type { Problem } from "./finding.ts";
import { matchesPattern } from "./lua-pattern.ts";
import type { Options } from "./luacheck-comments.ts";
import { standardLibrary } from "./standard-library.ts";

/** What luacheck's sets hold beyond a dialect's library. */
const hostGlobals = new Map([
  ["love", "love"],
  ["ngx_lua", "ngx ndk"],
  [
    "busted",
    `describe context insulate expose it spec test pending before_each after_each setup teardown lazy_setup
    lazy_teardown strict_setup strict_teardown finally randomize mock spy stub match async done`,
  ],
]);

function dialectsOf(set: string): readonly LuaVersion[] {
  if (set === "max") return luaVersions;
  const version = /^(luajit|ngx_lua|love)$/.test(set) ? "jit" : set.replace(/^lua(\d)(\d)c?$/, "$1.$2");
  return luaVersions.filter((known) => known === version);
}

function isInStandard(sets: string, path: string): boolean {
  return sets
    .split("+")
    .some(
      (set) =>
        hostGlobals.get(set)?.split(/\s+/).includes(path) ||
        dialectsOf(set).some((version) => standardLibrary(version).has(path)),
    );
}

/** `globals a.b` allows `a` and all that is in `a.b`. A later option overrides an earlier one. */
function isAllowed(stack: Options[], path: string): boolean {
  const isWithin = (name: string) => `${path}.`.startsWith(`${name}.`);
  const covers = (name: string) => isWithin(name) || name.startsWith(`${path}.`);
  const allowed = { globals: false, "read globals": false, std: false };
  for (const options of stack) {
    for (const kind of ["globals", "read globals"] as const) {
      allowed[kind] = options.get(`new ${kind}`)?.some(covers) ?? allowed[kind];
      allowed[kind] ||= options.get(kind)?.some(covers) ?? false;
      if (options.get("not globals")?.some(isWithin)) allowed[kind] = false;
    }
    const sets = options.has("compat") ? "max" : options.get("std")?.[0];
    if (sets) allowed.std = (sets[0] === "+" && allowed.std) || isInStandard(sets, path);
  }
  return Object.values(allowed).includes(true);
}

/** A pattern is for the code, for the name, or for both as `code/name`. A part that it lacks is left out. */
function compare(pattern: string, code: string, name?: string): { code?: boolean; name?: boolean } {
  const [forCode, forName] = pattern.includes("/")
    ? pattern.split("/")
    : /[a-z_]/i.test(pattern)
      ? [undefined, pattern]
      : [pattern];
  const matches = (part: string, text: string, end: string) =>
    matchesPattern(/^\^|\$$/.test(part) ? part : `^${part}${end}`, text);
  return {
    ...(forCode !== undefined && { code: matches(forCode, code, "") }),
    ...(forName !== undefined && { name: name !== undefined && matches(forName, name, "$") }),
  };
}

/** `no unused` is short for `ignore [23]`, and `unused` for `enable [23]`. */
function patternsOf(options: Options, rule: "ignore" | "enable"): string[] {
  const given = options.get(rule);
  const prefix = rule === "ignore" ? "no " : "";
  return [
    ...(rule === "ignore" && given?.length === 0 ? [".*"] : (given ?? [])),
    ...(options.has(`${prefix}global`) ? ["1"] : []),
    ...(options.has(`${prefix}unused`) ? ["[23]"] : []),
  ];
}

/** `stack` has the outermost options first. The innermost that speak of a problem decide. */
export function luacheckSilences(stack: Options[], { luacheck }: Problem): boolean {
  const { code = "", name, path } = luacheck ?? {};
  if (path !== undefined && isAllowed(stack, path)) return true;
  const enabled = { code: false, name: false };
  const selects = (pattern: string) => !Object.values(compare(pattern, code, name)).includes(false);
  for (const options of [...stack].reverse()) {
    // Once the code or the name is enabled, a pattern that names it ignores nothing.
    const ignores = (pattern: string) => {
      const parts = compare(pattern, code, name);
      return selects(pattern) && !(parts.code && enabled.code) && !(parts.name && enabled.name);
    };
    if (patternsOf(options, "ignore").some(ignores) || options.get("only")?.some(selects) === false)
      return true;
    for (const pattern of patternsOf(options, "enable")) {
      const parts = compare(pattern, code, name);
      enabled.code ||= parts.code === true;
      enabled.name ||= parts.name === true;
    }
    if (enabled.code && enabled.name) return false;
  }
  return false;
}
