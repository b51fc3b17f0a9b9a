// In a state with a limit on bytes, code charges for what it makes:
//
//     local point = { x = x .. "px" }     const point = $allocated(site, new $Shape1($allocated(site, x + "px")), 1);

import * as uses from "../../../runtime/uses.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";

/** Gives `code` itself unless the expression makes a table, a closure or a string. */
export function countAllocation(context: Context, node: Lua.Expression, code: js.Expression): js.Expression {
  if (!uses.limits) return code;
  const isJoin = node.type === "Binary" && node.operator === "..";
  if (!(isJoin || node.type === "Table" || node.type === "Function")) return code;
  const keyCount = node.type === "Table" ? node.fields.filter(({ key }) => key !== undefined).length : 0;
  return charged(context, node, code, keyCount);
}

/** For code that makes a new value. */
export function charged(
  context: Context,
  node: Lua.Span,
  code: js.Expression,
  keyCount: number,
): js.Expression {
  if (!uses.limits || !context.chunk.profile.countsBytes) return code;
  const site = context.site({ offset: node.start, line: node.line, operation: "poll", operands: [] });
  return context.helper("allocated", site, code, ...(keyCount > 0 ? [js.number(keyCount)] : []));
}
