// The edges of the require graph that leave one chunk.

import type * as Lua from "../../syntax/ast.ts";
import { leftSpine } from "../../syntax/spine.ts";
import { contains, targetsOf, walk } from "../../syntax/walk.ts";
import type { GlobalPaths } from "./global-paths.ts";
import { NameEvaluation } from "./module-names.ts";
import type { NameFlow } from "./name-flow.ts";

export interface Require {
  /** A byte string. */
  name: string;
  /** The call of `require`, or of the `pcall` that calls it. */
  place: Lua.Call;
  /** `certain` runs whenever the chunk does, `protected` runs under `pcall`, and `possible` is any other. */
  need: "certain" | "possible" | "protected";
  /** When the name is made from `...`: how many last parts of the chunk's own name go, and what replaces them. */
  relative?: [dropped: number, rest: string];
}

interface ComputedRequire {
  place: Lua.Span;
  /** What the name is known to start with. */
  prefix: string;
}

export interface Requires {
  known: Require[];
  computed: ComputedRequire[];
  /** The modules that the chunk makes with `module`, or puts in `package.preload` or `package.loaded`. */
  provided: Set<string>;
}

function relativeTo(ownName: string, name: string): Require["relative"] {
  const own = ownName.split(".");
  const parts = name.split(".");
  let shared = 0;
  while (shared < own.length && own[shared] === parts[shared]) shared++;
  return [own.length - shared, parts.slice(shared).join(".")];
}

/** The calls that run whenever the chunk does. */
function certainCalls(chunk: Lua.Chunk): Set<Lua.Node> {
  const calls = new Set<Lua.Node>();
  walk(chunk, (node) => {
    if (node.type === "Call") calls.add(node);
    if (node.type === "Binary") return node.operator !== "and" && node.operator !== "or";
    return node.type === "Chunk" || node.type === "Do" || !("body" in node);
  });
  return calls;
}

/** `ownName` is what `...` is taken to be. */
export function findRequires(
  chunk: Lua.Chunk,
  paths: GlobalPaths,
  flow: NameFlow,
  ownName: string,
): Requires {
  const requires: Requires = { known: [], computed: [], provided: new Set() };
  let certain: Set<Lua.Node> | undefined;
  /** The first arguments of `pcall`. */
  const calledProtected = new Set<Lua.Node>();
  let protectedCall: Lua.Call | undefined;
  const textOf = (node: Lua.Expression) => new NameEvaluation(paths, ownName).text(node);

  const record = (call: Lua.Call, argument: Lua.Expression | undefined) => {
    if (argument === undefined) return;
    const evaluation = new NameEvaluation(paths, ownName);
    const name = evaluation.text(argument);
    if (name === undefined) {
      const start = leftSpine(argument).findLast((part) => part.type !== "Binary") as Lua.Expression;
      const isJoined = argument.type === "Binary" && argument.operator === "..";
      requires.computed.push({ place: call, prefix: (isJoined && textOf(start)) || "" });
      return;
    }
    const isProtected = protectedCall !== undefined && contains(protectedCall, call);
    certain ??= certainCalls(chunk);
    const need = isProtected ? "protected" : certain.has(call) ? "certain" : "possible";
    const relative = evaluation.isRelative ? relativeTo(ownName, name) : undefined;
    requires.known.push({ name, place: call, need, relative });
  };

  const provide = (node: Lua.Expression) => {
    const name = textOf(node);
    if (name !== undefined) requires.provided.add(name);
  };

  const visitCall = (call: Lua.Call) => {
    const mayCall = (path: string) => flow.mayBe(call.callee, path);
    const [first, second, third] = call.arguments;
    if (mayCall("require")) record(call, first);
    if (mayCall("module") && first) provide(first);
    if (!mayCall("pcall") && !mayCall("xpcall")) return;
    if (protectedCall === undefined || !contains(protectedCall, call)) protectedCall = call;
    if (!flow.mayBe(first, "require")) return;
    calledProtected.add(first);
    record(call, mayCall("pcall") ? second : third);
  };

  const { scopes } = paths;
  for (const call of scopes.calls) visitCall(call);
  for (const target of scopes.statements.flatMap(targetsOf)) {
    if (target.type !== "Index") continue;
    if (flow.mayBe(target.object, "package.preload") || flow.mayBe(target.object, "package.loaded"))
      provide(target.key);
  }
  // Where `require` is handed on, it can be called with anything.
  for (const { path, role, node } of flow.uses)
    if (path === "require" && role === "escape" && !calledProtected.has(node))
      requires.computed.push({ place: node, prefix: "" });
  requires.computed.sort((one, other) => one.place.start - other.place.start);
  return requires;
}
