// Reports locals that nothing reads. Parameters and loop variables often have to be there, and are left alone.

import type { Variable } from "../analysis/scopes/scope-facts.ts";
import { contains } from "../syntax/walk.ts";
import type { ParsedFile, Problem } from "./finding.ts";

export function unusedLocalProblems({ scopes }: ParsedFile): Problem[] {
  return [...scopes.functions.values()]
    .flatMap((scope) => scope.variables)
    .filter(isUnused)
    .flatMap(({ name, declaration, role, writes }) => {
      const what = role === "function" ? "local function" : "local";
      const message =
        writes.length > 0 ? `${what} '${name}' is assigned but never read` : `unused ${what} '${name}'`;
      const luacheck = { code: writes.length > 0 ? "231" : "211", name };
      return declaration ? [{ code: "unused-local", span: declaration, message, luacheck }] : [];
    });
}

function isUnused({ name, role, attribute, reads, initializer }: Variable): boolean {
  if ((role !== "local" && role !== "function") || name.startsWith("_") || attribute === "close")
    return false;
  // A function that only calls itself is unused too.
  return reads.every((read) => initializer && contains(initializer, read));
}
