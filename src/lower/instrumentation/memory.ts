// In a function that could notice a collection, the engine must see just what Lua would as alive. Left alone,
// it keeps whatever a register last held, and drops a variable after its last use.

import { Type } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";

/** More than the registers that any ordinary statement leaves something in. */
const scratchRegisters = 24;
const collectable = Type.table | Type.function | Type.other;

function noticesCollections({ chunk, scope }: Context): boolean {
  return chunk.facts.memory.isMentionedIn(scope.node);
}

/** `$1 = $2 = undefined; $touch(0, 0, …);` before a statement in which a collection is likely. */
function clearRegisters(context: Context, node: Lua.Statement): js.Statement[] {
  const { memory } = context.chunk.facts;
  const mayWait = memory.polls && /^(While|Repeat|NumericFor)$/.test(node.type);
  if (!mayWait && (!memory.isRequestedIn(node) || /^(Do|LocalFunction|FunctionStatement)$/.test(node.type)))
    return [];
  // A statement for a debugger takes several times as many.
  const length = scratchRegisters * (context.chunk.profile.debug ? 4 : 1);
  const zeros = Array.from({ length }, () => js.number(0));
  return [js.statement(context.helper("touch", context.clearTemporaries(), ...zeros))];
}

/** Lowers a statement. A generic `for` is followed by `$iteration1 &&= undefined;`. */
export function withoutStaleReferences(context: Context, node: Lua.Statement): js.Statement[] {
  if (!noticesCollections(context)) return context.statement(node);
  const code = [...clearRegisters(context, node), ...context.statement(node)];
  return release(code, (name) => name.startsWith("$iteration"));
}

/** Ends a block with `x &&= undefined`, which keeps each local alive until there and no further. */
export function releaseLocals(context: Context, block: Lua.Block, code: js.Statement[]): js.Statement[] {
  if (!noticesCollections(context)) return code;
  const { facts, names } = context.chunk;
  const variables = (facts.scopes.declarations.get(block) ?? []).filter(
    (variable) =>
      (!variable.captured ||
        facts.reflection.isCell(variable) ||
        facts.finalization.isHandedOver(variable)) &&
      facts.kinds.ofVariable(variable).types & collectable,
  );
  const locals = new Set(variables.map((variable) => names.of(variable)));
  const last = code.at(-1);
  if (last === undefined || !/^(Return|Break|Continue)Statement$/.test(last.type))
    return release(code, (name) => locals.has(name));
  // The last statement may still use them.
  const alive = declared(code, (name) => locals.has(name)).map(([name]) => js.id(name));
  return alive.length === 0
    ? code
    : [...code.slice(0, -1), js.statement(context.helper("touch", ...alive)), last];
}

function declared(code: js.Statement[], isWanted: (name: string) => boolean) {
  return code
    .filter((statement) => statement.type === "VariableDeclaration")
    .flatMap((declaration) =>
      declaration.declarations.map(({ id }) => [(id as js.Identifier).name, declaration] as const),
    )
    .filter(([name]) => isWanted(name));
}

function release(code: js.Statement[], isWanted: (name: string) => boolean): js.Statement[] {
  const releases = declared(code, isWanted).map(([name, declaration]) => {
    declaration.kind = "let";
    return js.statement(js.assign(js.id(name), js.nil(), "&&="));
  });
  return [...code, ...releases];
}
