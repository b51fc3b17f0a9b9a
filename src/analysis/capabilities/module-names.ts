// Works out the argument of a `require` ahead of time, `(...):match("(.-)[^.]+$") .. "util"` included.

import { nativeSite } from "../../../runtime/calls/sites.ts";
import { Failure } from "../../../runtime/errors/failure.ts";
import { format, gsub, lower, match, sub } from "../../../runtime/lib/string/members.ts";
import { current, State } from "../../../runtime/state.ts";
import { first, type LuaFunction, type LuaValue } from "../../../runtime/values/values.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import { contains } from "../../syntax/walk.ts";
import { fixedValue, type GlobalPaths } from "./global-paths.ts";

const stringFunctions = new Map<string, LuaFunction>(Object.entries({ format, gsub, lower, match, sub }));

/** No module's name takes more, and a program could make the work grow exponentially. */
const mostSteps = 100;

interface Known {
  value: LuaValue;
}

function callString(name: string, values: LuaValue[]): Known | undefined {
  const callee = stringFunctions.get(name);
  const outer = { ...current };
  Object.assign(current, { state: new State("5.4"), handler: undefined });
  try {
    return callee && { value: first(callee(nativeSite, ...values)) };
  } catch (thrown) {
    if (thrown instanceof Failure) return undefined;
    throw thrown;
  } finally {
    Object.assign(current, outer);
  }
}

export class NameEvaluation {
  /** Whether the outcome depends on the module's own name. */
  isRelative = false;
  private steps = 0;
  private readonly paths: GlobalPaths;
  private readonly ownName: string;

  constructor(paths: GlobalPaths, ownName: string) {
    this.paths = paths;
    this.ownName = ownName;
  }

  text(node: Lua.Expression): string | undefined {
    const value = this.evaluate(node)?.value;
    return typeof value === "string" ? value : undefined;
  }

  private evaluate(expression: Lua.Expression): Known | undefined {
    if (++this.steps > mostSteps) return undefined;
    const node = withoutParentheses(expression);
    switch (node.type) {
      case "String":
        return node;
      case "Integer":
      case "Float":
        return { value: Number(node.value) };
      case "Vararg":
        if (this.paths.scopes.chunk.children.some((inner) => contains(inner.node, node))) return undefined;
        this.isRelative = true;
        return { value: this.ownName };
      case "Name": {
        const value = fixedValue(this.paths.scopes, node);
        return value && this.evaluate(value);
      }
      case "Unary": {
        const operand = this.evaluate(node.operand)?.value;
        if (node.operator === "-" && typeof operand === "number") return { value: -operand };
        return node.operator === "#" && typeof operand === "string" ? { value: operand.length } : undefined;
      }
      case "Binary":
        return this.combine(node);
      case "MethodCall":
        return this.call(node.method.value, [node.object, ...node.arguments]);
      case "Call": {
        const [library, member] = this.paths.of(node.callee)?.split(".") ?? [];
        return library === "string" ? this.call(member, node.arguments) : undefined;
      }
      default:
        return undefined;
    }
  }

  private combine({ operator, left, right }: Lua.Binary): Known | undefined {
    if (operator === "..") {
      const [start, end] = [this.text(left), this.text(right)];
      return start === undefined || end === undefined ? undefined : { value: start + end };
    }
    if (operator === "+" || operator === "-") {
      const [x, y] = [this.evaluate(left)?.value, this.evaluate(right)?.value];
      if (typeof x !== "number" || typeof y !== "number") return undefined;
      return { value: operator === "+" ? x + y : x - y };
    }
    const known = operator === "and" || operator === "or" ? this.evaluate(left) : undefined;
    if (known === undefined) return undefined;
    return (known.value === undefined) === (operator === "and") ? known : this.evaluate(right);
  }

  private call(name: string, nodes: Lua.Expression[]): Known | undefined {
    const values = nodes.map((node) => this.evaluate(node));
    if (!values.every((known) => known !== undefined)) return undefined;
    return callString(
      name,
      values.map(({ value }) => value),
    );
  }
}
