// Which parts of the standard library a chunk can reach, so that a bundle may leave the others out.

import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import { walk } from "../../syntax/walk.ts";
import type { Facts } from "../facts.ts";
import { isOnly, Type } from "../kinds/kind.ts";
import { variableOf } from "../scopes/scope-facts.ts";
import type { GlobalPaths } from "./global-paths.ts";

export interface LibraryCall {
  path: string;
  node: Lua.Call | Lua.MethodCall;
  /** For a method, the object is the first. */
  arguments: Lua.Expression[];
}

export interface LibraryUse {
  /** Each library, member and global that the chunk names. */
  named: Set<string>;
  /** The libraries of which it can reach any member. */
  whole: Set<string>;
  /** The calls that may be of a library function that they spell. */
  calls: LibraryCall[];
  /** What it hands on, and so may call in other ways too. */
  escaped: Set<string>;
  /** What it puts something else in place of. */
  replaced: Set<string>;
  /** The first place from which it can reach `load`, and through that everything. */
  reachesLoad: Lua.Span | undefined;
  /** Whether it reads a computed key of something that may be a string. */
  computesKeys: boolean;
  /** Whether it does more with what such a key gives than to test it. */
  keepsComputed: boolean;
}

/** Each of these compiles Lua, or hands out the global table. */
const leadsToLoad = new Set(
  `load loadstring loadfile dofile getfenv package.searchers package.loaders package.seeall debug.debug
  debug.getfenv debug.getregistry debug.getupvalue debug.upvaluejoin string.dump`.split(/\s+/),
);
/** Whoever holds one of these tables can find `load` in it. */
const holdsLoad = new Set(["_G", "package", "package.loaded", "debug"]);

class UseFinder implements LibraryUse {
  readonly named = new Set<string>();
  readonly whole = new Set<string>();
  readonly calls: LibraryCall[] = [];
  readonly escaped = new Set<string>();
  readonly replaced = new Set<string>();
  reachesLoad: Lua.Span | undefined;
  computesKeys = false;
  keepsComputed = false;
  private readonly facts: Facts;
  private readonly paths: GlobalPaths;
  /** Expressions whose parent does nothing with them that this analysis cannot follow. */
  private readonly accounted = new Set<Lua.Node>();
  /** Names and fields that are declared or assigned, not read. */
  private readonly written = new Set<Lua.Node>();

  constructor(facts: Facts, paths: GlobalPaths) {
    this.facts = facts;
    this.paths = paths;
    walk(facts.chunk, (node) => void this.visit(node));
  }

  /** Most expressions have nothing to do with the library, and are not worth remembering. */
  private account(operand: Lua.Expression | undefined): void {
    const node = operand && withoutParentheses(operand);
    if (node === undefined) return;
    const { type } = node;
    const matters =
      type === "Call" ||
      (type === "Index" && node.key.type !== "String") ||
      (type === "String" ? this.paths.field("string", node.value) : this.paths.of(node)) !== undefined;
    if (matters) this.accounted.add(node);
  }

  private visit(node: Lua.Node): void {
    const { type } = node;
    if (type === "String") this.visitKey(node);
    else if (type === "Name" || type === "Index" || type === "Call") this.visitPath(node);
    else this.accountForChildren(node);
  }

  private visitPath(node: Lua.Name | Lua.Index | Lua.Call): void {
    const path = this.paths.of(node);
    const { type } = node;
    if (type === "Name" && (!path || variableOf(this.facts.scopes, node)?.declaration === node)) return;
    const isAccounted = this.accounted.delete(node);
    const isWritten = this.written.delete(node);
    if (type === "Index") this.accountForIndex(node, isAccounted, isWritten);
    else if (type === "Call") this.accountForCall(node, isAccounted);
    if (path === undefined) return;
    if (isWritten) this.replaced.add(path);
    // A member that is overwritten is installed too, or a later module could bring it back.
    if (isWritten && leadsToLoad.has(path)) return;
    this.name(path, node);
    if (!isAccounted && !isWritten) this.escape(path, node);
  }

  private write(target: Lua.Name | Lua.Index): void {
    if (target.type === "Index" || this.paths.of(target) !== undefined) this.written.add(target);
  }

  /** Any string may come to be the key that reads a string function. */
  private visitKey(node: Lua.StringLiteral): void {
    const path = this.paths.field("string", node.value);
    if (path === undefined || this.accounted.delete(node)) return;
    this.name(path, node);
    this.escape(path, node);
  }

  private accountForChildren(node: Lua.Node): void {
    switch (node.type) {
      case "Local":
        node.names.forEach((name, index) => {
          if (this.paths.of(name) !== undefined) this.account(node.values[index]);
        });
        break;
      case "Assignment":
        for (const target of node.targets) this.write(target);
        break;
      case "FunctionStatement":
        this.write(node.target);
        break;
      case "CallStatement":
        this.account(node.call);
        break;
      case "IfClause":
      case "While":
      case "Repeat":
        this.account(node.condition);
        break;
      case "Unary":
        if (node.operator === "not") this.account(node.operand);
        break;
      case "Binary":
        if (node.operator === "==" || node.operator === "~=") {
          this.account(node.left);
          this.account(node.right);
        }
        // A library is never false, so `debug and debug.traceback` does not give `debug`.
        if (node.operator === "and") this.account(node.left);
        break;
      case "Field":
        if (node.key?.type === "String") this.account(node.key);
        break;
      case "MethodCall":
        this.accountForMethod(node);
        break;
    }
  }

  private accountForIndex(node: Lua.Index, isAccounted: boolean, isWritten: boolean): void {
    const { object, key } = node;
    const mayBeMethod = key.type === "String" && this.paths.field("string", key.value) !== undefined;
    if (mayBeMethod && (isWritten || !this.mayBeString(object))) this.account(key);
    if (isWritten || this.isFollowed(node, object, key)) this.account(object);
    if (isWritten || key.type === "String" || !this.mayBeString(key) || !this.mayBeString(object)) return;
    this.computesKeys = true;
    this.keepsComputed ||= !isAccounted;
    if (this.facts.kinds.of(object).types === Type.string) this.whole.add("string");
  }

  /** Whether reading a key gives either a known path or nothing from the standard library. */
  private isFollowed(read: Lua.Expression, object: Lua.Expression, key: Lua.Expression): boolean {
    const owner = this.paths.of(object);
    if (owner === undefined) return false;
    if (owner === "package.loaded" && withoutParentheses(key).type === "Vararg") return true;
    if (key.type !== "String") return (this.facts.kinds.of(key).types & Type.string) === 0;
    return this.paths.of(read) === this.paths.field(owner, key.value);
  }

  private accountForMethod(node: Lua.MethodCall): void {
    const path = this.mayBeString(node.object) ? this.paths.field("string", node.method.value) : undefined;
    this.account(node.method);
    this.name(path, node.method);
    if (path) this.calls.push({ path, node, arguments: [node.object, ...node.arguments] });
  }

  private accountForCall(node: Lua.Call, isAccounted: boolean): void {
    const [first, second] = node.arguments;
    const callee = this.paths.of(node.callee);
    if (callee) {
      this.account(node.callee);
      this.calls.push({ path: callee, node, arguments: node.arguments });
    }
    if (callee === "type" || (callee === "rawset" && isAccounted)) this.account(first);
    if (callee === "rawget" && second && this.isFollowed(node, first, second)) this.account(first);
    if (callee?.endsWith("getmetatable") && first && this.facts.kinds.of(first).types === Type.string) {
      this.whole.add("string");
    }
    // `text[method](text)`
    const target = withoutParentheses(node.callee);
    if (target.type !== "Index" || target.key.type === "String" || !this.mayBeString(target.object)) return;
    if (this.mayBeString(target.key) && first && this.isSameVariable(first, target.object)) {
      this.whole.add("string");
    }
  }

  private isSameVariable(left: Lua.Expression, right: Lua.Expression): boolean {
    return left.type === "Name" && right.type === "Name" && left.name === right.name;
  }

  private mayBeString(node: Lua.Expression): boolean {
    return !isOnly(this.facts.kinds.of(node), Type.any - Type.string) && this.paths.of(node) === undefined;
  }

  private name(path: string | undefined, place: Lua.Span): void {
    if (path === undefined) return;
    this.named.add(path);
    if (leadsToLoad.has(path)) this.reachesLoad ??= place;
  }

  private escape(path: string, place: Lua.Span): void {
    this.escaped.add(path);
    if (holdsLoad.has(path)) this.reachesLoad ??= place;
    else if (this.paths.isLibrary(path)) this.whole.add(path);
  }
}

/**
 * Any value may be a string, so `value[key]` may read the string library. Taking all of it each time would
 * leave no small bundle: the members that the chunk spells are taken, and the runtime refuses the others aloud.
 */
export function findLibraryUse(facts: Facts, paths: GlobalPaths): LibraryUse {
  return new UseFinder(facts, paths);
}
