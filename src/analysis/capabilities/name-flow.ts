// Follows each part of the standard library from where a chunk names it to where it is used.
//
//     local string = compat and compat.string or string       `string` flows through `or` into the local,
//     return string.rep("x", 3)                               and so this may call `string.rep`, and nothing else.
//
// Where a value goes somewhere that cannot be followed, such as into a table, it is said to escape.

import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import { children } from "../../syntax/walk.ts";
import { isOnly, type Kind, Type } from "../kinds/kind.ts";
import { type Variable, variableOf } from "../scopes/scope-facts.ts";
import type { GlobalPaths } from "./global-paths.ts";
import { isSeenToBeNoString } from "./type-guards.ts";

/** The path of what `getmetatable` gives for a string. */
export const stringMetatable = "(string metatable)";

/**
 * - `read`: it is tested, or handed to a place that the flow reaches too.
 * - `write`: something else is put in its place.
 * - `lookUp` and `store`: a key that is computed is read from it, or written to it.
 */
export type Role = "read" | "call" | "write" | "lookUp" | "store" | "escape";

export interface Use {
  path: string;
  role: Role;
  /** The expression that may hold it. */
  node: Lua.Expression;
}

export class NameFlow {
  /** In source order. */
  readonly uses: Use[] = [];
  private readonly paths: GlobalPaths;
  private readonly kinds: { of(node: Lua.Expression): Kind };
  private readonly parents = new Map<Lua.Node, Lua.Node>();
  private readonly held = new Map<Lua.Node | Variable, Set<string>>();
  private readonly pending: [Lua.Expression, string][] = [];

  constructor(chunk: Lua.Chunk, paths: GlobalPaths, kinds: NameFlow["kinds"]) {
    this.paths = paths;
    this.kinds = kinds;
    const nodes: Lua.Node[] = [chunk];
    for (const node of nodes) {
      for (const child of children(node)) {
        this.parents.set(child, node);
        nodes.push(child);
      }
      if (node.type === "Name" && !variableOf(paths.scopes, node))
        this.reach(node, paths.field("_G", node.name));
    }
    for (const node of paths.scopes.environment.reads) this.reach(node, "_G");
    for (const [node, path] of this.pending) this.uses.push({ path, node, role: this.follow(node, path) });
    this.uses.sort((one, other) => one.node.start - other.node.start);
  }

  mayBe(node: Lua.Expression | undefined, path: string): boolean {
    return node !== undefined && this.held.get(node)?.has(path) === true;
  }

  /** The node around an expression, past any parentheses. */
  parentOf(node: Lua.Node): Lua.Node {
    let parent = this.parents.get(node) as Lua.Node;
    while (parent.type === "Parenthesized") parent = this.parents.get(parent) as Lua.Node;
    return parent;
  }

  /** Whether it may be a string value. What may be a part of the library is followed as that. */
  mayBeString(node: Lua.Expression): boolean {
    const isTable = (path: string) =>
      this.paths.isLibrary(path) ||
      path === stringMetatable ||
      /^(arg|package\.(loaded|preload))$/.test(path);
    const held = this.held.get(node);
    return !isOnly(this.kinds.of(node), Type.any - Type.string) && !(held && [...held].every(isTable));
  }

  isWritten(node: Lua.Expression): boolean {
    const parent = this.parents.get(node);
    if (parent?.type === "FunctionStatement") return parent.target === node;
    return parent?.type === "Assignment" && parent.targets.includes(node as Lua.Name);
  }

  /** Whether nothing is asked of a value but its truth, its type or its identity. */
  isOnlyTested(expression: Lua.Expression): boolean {
    let node = expression;
    let parent = this.parentOf(node);
    for (; parent.type === "Binary" && /^(and|or)$/.test(parent.operator); parent = this.parentOf(node)) {
      if (parent.operator === "and" && withoutParentheses(parent.left) === node) return true;
      node = parent;
    }
    if (parent.type === "Binary") return parent.operator === "==" || parent.operator === "~=";
    if (parent.type === "Call") return this.paths.of(parent.callee) === "type";
    if (parent.type === "Unary") return parent.operator === "not";
    return ["IfClause", "While", "Repeat", "CallStatement"].includes(parent.type);
  }

  /** Gives whether that is news. */
  private note(holder: Lua.Node | Variable, path: string): boolean {
    const known = this.held.get(holder) ?? new Set<string>();
    this.held.set(holder, known);
    return known.size < known.add(path).size;
  }

  private reach(node: Lua.Expression, path: string | undefined): void {
    if (path !== undefined && this.note(node, path)) this.pending.push([node, path]);
  }

  private follow(node: Lua.Expression, path: string): Role {
    if (this.isWritten(node)) return "write";
    const parent = this.parents.get(node) as Lua.Node;
    switch (parent.type) {
      case "Parenthesized":
        this.reach(parent, path);
        return "read";
      case "Binary":
        // No part of the library is false, so `debug and debug.traceback` does not give `debug`.
        if (parent.operator === "or" || (parent.operator === "and" && parent.right === node))
          this.reach(parent, path);
        return "read";
      case "Local":
        return this.assign(parent.names[parent.values.indexOf(node)], path);
      case "Assignment":
        return this.assign(parent.targets[parent.values.indexOf(node)], path);
      case "Index":
        return parent.object === node
          ? this.index(parent, parent.key, path, this.isWritten(parent))
          : "escape";
      case "Call":
        return parent.callee === node ? this.call(parent, path) : this.pass(parent, node, path);
      default:
        return this.isOnlyTested(node) ? "read" : "escape";
    }
  }

  private assign(target: Lua.Name | Lua.Index | undefined, path: string): Role {
    if (target === undefined) return "read";
    const variable = variableOf(this.paths.scopes, target);
    // The fields of an `_ENV` are read without a mention of it.
    if (variable === undefined || (variable.name === "_ENV" && path !== "_G")) return "escape";
    if (this.note(variable, path)) for (const read of variable.reads) this.reach(read, path);
    return "read";
  }

  /** `field` is the expression that stands for `owner[key]`. */
  private index(field: Lua.Expression, key: Lua.Expression, owner: string, isStore: boolean): Role {
    const literal = this.paths.literalKey(key);
    if (literal !== undefined) {
      const path = owner === stringMetatable ? stringMetafield(literal) : this.paths.field(owner, literal);
      if (!isStore) this.reach(field, path);
      else if (path !== undefined) this.uses.push({ path, node: field, role: "write" });
      return "read";
    }
    // A module's own name is not that of a library.
    if (owner === "package.loaded" && withoutParentheses(key).type === "Vararg") return "read";
    if (isStore) return "store";
    return (this.kinds.of(key).types & Type.string) === 0 ? "read" : "lookUp";
  }

  private call(node: Lua.Call, callee: string): Role {
    const [first] = node.arguments;
    if (callee === "require" && first?.type === "String" && this.paths.isLibrary(first.value))
      this.reach(node, first.value);
    const mayBeGivenString = () =>
      (this.kinds.of(first).types & Type.string) !== 0 &&
      !isSeenToBeNoString(first, this.paths, this.parents);
    if (callee.endsWith("getmetatable") && first && mayBeGivenString()) this.reach(node, stringMetatable);
    return "call";
  }

  private pass(call: Lua.Call, node: Lua.Expression, path: string): Role {
    const callee = this.paths.of(call.callee);
    const [first, second] = call.arguments;
    if (callee === "type" || callee === "rawequal") return "read";
    if (callee === "setmetatable" && node === second && path === stringMetatable) return "read";
    // A loop that climbs from an object to its classes hands each metatable back.
    if (callee === "getmetatable" && path === stringMetatable) return "read";
    if (node !== first || second === undefined) return "escape";
    if (callee === "rawget") return this.index(call, second, path, false);
    if (callee !== "rawset") return "escape";
    this.reach(call, path);
    return this.index(call, second, path, true);
  }
}

function stringMetafield(key: string): string | undefined {
  if (key === "__index") return "string";
  return /^__(add|sub|mul|mod|pow|i?div|unm)$/.test(key) ? `${stringMetatable}.${key}` : undefined;
}
