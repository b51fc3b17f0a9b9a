// `global x = value` is an assignment, with a test in front of each store:
//
//     if (_ENV.x !== undefined) $redefined(site);

import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import { lowerGlobal } from "../expressions/indexing.ts";
import * as js from "../javascript/builders.ts";

export function refuseRedefinition(context: Context, name: Lua.Name, line: number): js.Statement {
  const site = context.site({ offset: name.start, line, operation: "define", operands: [name.name] });
  return js.branch(js.isPresent(lowerGlobal(context, name)), js.statement(context.helper("redefined", site)));
}
