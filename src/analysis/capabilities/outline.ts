// What a module is seen to return: its fields, their fields, and where each is defined.

import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import { targetsOf, walk } from "../../syntax/walk.ts";
import type { Variable } from "../scopes/scope-facts.ts";
import { variableOf } from "../scopes/scope-facts.ts";
import type { GlobalPaths } from "./global-paths.ts";

/** One value. A value that has several names has one outline. */
export interface Outline {
  /** The expression that makes it, where that is seen. */
  value?: Lua.Expression;
  /** The statements and constructor fields that name it, before which its comments stand. */
  places: Lua.Span[];
  fields: Map<string, Outline>;
  metatable?: Outline;
  /** A function, a loop or a computed key adds fields to it. */
  hasUnseenFields?: boolean;
  /** A function or a loop puts another value in its field. */
  isReassigned?: boolean;
}

/** Nothing that a person wrote lies deeper, and data files that do are not worth describing. */
const deepest = 8;

function blank(value?: Lua.Expression): Outline {
  return { value, places: [], fields: new Map() };
}

export class Outlines {
  /** Absent when the chunk returns nothing. */
  readonly result: Outline | undefined;
  /** Every outline that a statement names. */
  readonly named = new Set<Outline>();
  private readonly paths: GlobalPaths;
  private readonly variables = new Map<Variable, Outline>();
  private readonly globals = blank();

  /** Follows the statements of the main function outside loops: they have run once when it returns. */
  constructor(chunk: Lua.Chunk, paths: GlobalPaths) {
    this.paths = paths;
    let callsModule = false;
    const followed = new Set<Lua.Node>();
    walk(chunk.body, (node) => {
      followed.add(node);
      if (node.type === "Local") this.assign(node, node.names, node.values);
      else if (node.type === "Assignment") this.assign(node, node.targets, node.values);
      else if (node.type === "LocalFunction") this.assign(node, [node.name], [node.value]);
      else if (node.type === "FunctionStatement") this.assign(node, [node.target], [node.value]);
      else if (node.type === "CallStatement" && node.call.type === "Call") {
        callsModule ||= paths.of(node.call.callee) === "module";
        this.of(node.call);
      }
      return node.type === "Block" || node.type === "Do" || node.type === "If" || node.type === "IfClause";
    });
    for (const node of paths.scopes.statements)
      for (const target of targetsOf(node)) this.disturb(target, followed.has(node));
    const last = chunk.body.statements.at(-1);
    const value = last?.type === "Return" ? last.values[0] : undefined;
    this.result = value ? this.of(value) : callsModule ? this.globals : undefined;
    if (value) this.result?.places.push(last as Lua.Return);
  }

  /** The outline of an expression, anywhere in the chunk. */
  of(expression: Lua.Expression, depth = 0): Outline {
    const node = withoutParentheses(expression);
    if (depth > deepest) return blank();
    if (node.type === "Name") {
      const variable = variableOf(this.paths.scopes, node);
      return (variable ? this.variables.get(variable) : this.globals.fields.get(node.name)) ?? blank(node);
    }
    if (node.type === "Index" && node.key.type === "String") {
      return this.of(node.object, depth + 1).fields.get(node.key.value) ?? blank(node);
    }
    if (node.type === "Binary" && node.operator === "or" && node.right.type === "Table") {
      return this.of(node.right, depth + 1);
    }
    if (
      node.type === "Call" &&
      node.arguments.length === 2 &&
      this.paths.of(node.callee) === "setmetatable"
    ) {
      const [table, metatable] = node.arguments.map((argument) => this.of(argument, depth + 1));
      return Object.assign(table, { metatable });
    }
    const outline = blank(node);
    for (const field of node.type === "Table" ? node.fields : []) {
      outline.hasUnseenFields ||= field.key?.type !== "String";
      if (field.key?.type !== "String") continue;
      const inner = this.of(field.value, depth + 1);
      inner.places.push(field);
      outline.fields.set(field.key.value, inner);
    }
    return outline;
  }

  private disturb(target: Lua.Name | Lua.Index, isFollowed: boolean): void {
    if (target.type === "Name" || (isFollowed && target.key.type === "String")) return;
    const table = this.of(target.object);
    const field = target.key.type === "String" ? table.fields.get(target.key.value) : undefined;
    if (field) field.isReassigned = true;
    else table.hasUnseenFields = true;
  }

  private assign(place: Lua.Statement, targets: (Lua.Name | Lua.Index)[], values: Lua.Expression[]): void {
    const outlines = targets.map((_, index) => (values[index] ? this.of(values[index]) : blank()));
    targets.forEach((target, index) => {
      const outline = outlines[index];
      if (index === 0) outline.places.push(place);
      this.named.add(outline);
      const variable = variableOf(this.paths.scopes, target);
      if (variable) this.variables.set(variable, outline);
      else if (target.type === "Name") this.globals.fields.set(target.name, outline);
      else if (target.key.type === "String") this.of(target.object).fields.set(target.key.value, outline);
    });
  }
}

/** A namespace with a `then` would pass for a promise, and tools give names with `__` meanings of their own. */
export function exportedNames(result: Outline | undefined): string[] {
  return [...(result?.fields ?? [])]
    .filter(([name, { value }]) => /^(?!__|default$|then$)[A-Za-z_]\w*$/.test(name) && value?.type !== "Nil")
    .map(([name]) => name);
}
