// Which functions may call a given one, as far as names show it: `check` is called by whoever calls `M.check`.

import type * as Lua from "../../syntax/ast.ts";
import { lastWordOf } from "../../syntax/spine.ts";
import { bindingsOf, walk } from "../../syntax/walk.ts";
import { type FunctionScope, functionAt, type Scopes, variableOf } from "../scopes/scope-facts.ts";

/** Stands for the name of a function that can be called without one: a metamethod, or one that is handed on. */
export const anyName = "*";

export interface Caller {
  scope: FunctionScope;
  isTail: boolean;
  isOfLocal?: boolean;
}

/** The library functions that call what they are given, and so are a level of the stack. */
const callsBack = new Set<string | undefined>(["pcall", "xpcall", "gsub", "sort"]);

export class Callers {
  private readonly scopes: Scopes;
  /** What each value is stored as. */
  private readonly targets = new Map<Lua.Node, Lua.Expression>();
  private readonly callees = new Set<Lua.Node>();
  private readonly callbacks = new Set<Lua.Node | string | undefined>();
  private readonly byName = new Map<string | undefined, Caller[]>();

  constructor(scopes: Scopes) {
    this.scopes = scopes;
    let tailCall: Lua.Node | undefined;
    walk(scopes.chunk.node, (node) => {
      const [targets, values] =
        node.type === "Field" && node.key ? [[node.key], [node.value]] : bindingsOf(node);
      for (const [index, value] of values.entries())
        if (targets[index]) this.targets.set(value, targets[index]);
      if (node.type === "Return" && node.values.length === 1) [tailCall] = node.values;
      if (node.type === "Call" || node.type === "MethodCall") this.observeCall(node, node === tailCall);
      return true;
    });
  }

  namesOf(scope: FunctionScope): Set<string> {
    const names = new Set<string>();
    const holders = new Set<Lua.Node>([scope.node]);
    for (const holder of holders) {
      const target = this.targets.get(holder);
      const name = target && lastWordOf(target);
      names.add(name === undefined || name.startsWith("__") ? anyName : name);
      for (const read of (target && variableOf(this.scopes, target)?.reads) ?? [])
        if (!this.callees.has(read)) holders.add(read);
    }
    return names;
  }

  /** Whether it is handed straight to a library function that calls it. */
  isCalledBack(scope: FunctionScope): boolean {
    return [scope.node, ...this.namesOf(scope)].some((holder) => this.callbacks.has(holder));
  }

  of(name: string): Caller[] {
    if (name === anyName)
      return [...this.scopes.functions.values()].map((scope) => ({ scope, isTail: false }));
    const aliases = [...this.targets].filter(([value]) => lastWordOf(value as Lua.Expression) === name);
    const names = new Set([name, ...aliases.map(([, target]) => lastWordOf(target) ?? name)]);
    return [...names].flatMap((each) => this.byName.get(each) ?? []);
  }

  private observeCall(node: Lua.Call | Lua.MethodCall, isTail: boolean): void {
    const callee = node.type === "Call" ? node.callee : node.method;
    const name = lastWordOf(callee);
    this.callees.add(callee);
    const callers = this.byName.get(name) ?? [];
    callers.push({
      scope: functionAt(this.scopes, node.start),
      isTail,
      isOfLocal: !!variableOf(this.scopes, callee),
    });
    this.byName.set(name, callers);
    if (!callsBack.has(name)) return;
    for (const value of node.arguments)
      if (value.type !== "String") this.callbacks.add(value.type === "Function" ? value : lastWordOf(value));
  }
}
