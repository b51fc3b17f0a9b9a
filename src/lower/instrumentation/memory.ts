// In a function that could notice a collection, the engine must see just what Lua would as alive. Left alone,
// it keeps whatever a register last held, and drops a variable after its last use.

import { Type } from "../../analysis/kinds/kind.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";

/** More than the registers that any ordinary statement leaves something in. */
const scratchRegisters = 24;
const collectable = Type.table | Type.function | Type.other;

export function noticesCollections({ chunk, scope }: Context): boolean {
  return chunk.facts.memory.isMentionedIn(scope.node);
}

/** `$1 = $2 = undefined; $touch(0, 0, …);` before a statement in which a collection is likely. */
function clearRegisters(context: Context, node: Lua.Statement): js.Statement[] {
  const { memory } = context.chunk.facts;
  const callsWaiter =
    node.type === "CallStatement" && node.call.type === "Call" && memory.isMentionedIn(node.call.callee);
  const mayWait = memory.polls && (callsWaiter || /^(While|Repeat|NumericFor)$/.test(node.type));
  if (!mayWait && (!memory.isRequestedIn(node) || /^(Do|LocalFunction|FunctionStatement)$/.test(node.type)))
    return [];
  const zeros = Array.from({ length: scratchRegisters }, () => js.number(0));
  return [js.statement(context.helper("touch", context.clearTemporaries(), ...zeros))];
}

export function withoutStaleReferences(context: Context, node: Lua.Statement): js.Statement[] {
  const clearing = noticesCollections(context) ? clearRegisters(context, node) : [];
  return clearing.length === 0 ? context.statement(node) : [...clearing, ...context.statement(node)];
}

/** Whether a local has to live exactly until the end of its block. */
function isReleased(context: Context, variable: Variable): boolean {
  if (!noticesCollections(context)) return false;
  const { reflection, finalization, kinds } = context.chunk.facts;
  const isOwn = !variable.captured || reflection.isCell(variable) || finalization.isHandedOver(variable);
  return isOwn && (kinds.ofVariable(variable).types & collectable) !== 0;
}

/** Whether a local's JavaScript variable is never assigned after its declaration. */
export function isFixed(context: Context, variable: Variable): boolean {
  return variable.writes.length === 0 && !isReleased(context, variable);
}

/** `x &&= undefined`, which keeps a value alive until there and no further. */
export function release(name: js.Identifier): js.Statement {
  return js.statement(js.assign(name, js.nil(), "&&="));
}

/** Ends the code of a block by releasing the locals that it declares. */
export function releaseLocals(context: Context, variables: Variable[], code: js.Statement[]): js.Statement[] {
  const names = variables.filter((one) => isReleased(context, one)).map((one) => context.nameOf(one));
  if (names.length === 0) return code;
  const last = code[code.length - 1];
  if (!/^(Return|Break|Continue)Statement$/.test(last.type)) return [...code, ...names.map(release)];
  // The last statement may still use them.
  return [...code.slice(0, -1), js.statement(context.helper("touch", ...names)), last];
}
