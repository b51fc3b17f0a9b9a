// Which parts of the standard library a chunk can reach, so that a bundle may leave the others out.

import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import { walk } from "../../syntax/walk.ts";
import type { Facts } from "../facts.ts";
import { Type } from "../kinds/kind.ts";
import type { GlobalPaths } from "./global-paths.ts";
import { type NameFlow, stringMetatable, type Use } from "./name-flow.ts";
import type { Requires } from "./requires.ts";

export interface LibraryCall {
  path: string;
  node: Lua.Call | Lua.MethodCall;
  /** For a method, the object is the first. */
  arguments: Lua.Expression[];
}

/** Each of these compiles Lua, or hands out the global table. */
const leadsToLoad = new Set(
  `load loadstring loadfile dofile getfenv package.searchers package.loaders package.seeall debug.debug
  debug.getfenv debug.getregistry debug.getupvalue debug.upvaluejoin string.dump`.split(/\s+/),
);
/** Whoever holds one of these tables can find `load` in it. */
const holdsLoad = new Set(["_G", "package", "package.loaded", "debug"]);
const otherLibraries = "bit bit32 coroutine debug io jit math os string table utf8".split(" ");

/**
 * Any value may be a string, so `value[key]` may read the string library. Taking all of it each time would
 * leave no small bundle: the members that the chunk spells are taken, and the runtime refuses the others aloud.
 */
export class LibraryUse {
  /** Each library, member and global that the chunk names. */
  readonly named = new Set<string>();
  /** The libraries of which it can reach any member. */
  readonly whole = new Set<string>();
  /** The calls that may be of a library function that they spell. */
  readonly calls: LibraryCall[] = [];
  /** What it hands on, and so may call in other ways too. */
  readonly escaped = new Set<string>();
  /** What it puts something else in place of. */
  readonly replaced = new Set<string>();
  /** The tables to which it writes under a computed key. */
  readonly altered = new Set<string>();
  /** The first place from which it can reach `load`, and through that everything. */
  reachesLoad: Lua.Span | undefined;
  /** Whether it reads a computed key of something that may be a string. */
  computesKeys = false;
  /** Whether it does more with what such a key gives than to test it. */
  keepsComputed = false;
  /** Whether it can reach the metamethods by which strings do arithmetic. */
  seesStringOperators = false;
  private readonly facts: Facts;
  private readonly paths: GlobalPaths;
  private readonly flow: NameFlow;

  constructor(facts: Facts, paths: GlobalPaths, flow: NameFlow, requires: Requires) {
    this.facts = facts;
    this.paths = paths;
    this.flow = flow;
    for (const use of flow.uses) this.observe(use);
    let dump: Lua.Span | undefined;
    walk(facts.chunk, (node) => {
      if (node.type === "Index") this.observeComputedKey(node);
      else if (node.type === "String" && node.value === "dump") dump ??= node;
      else if (node.type === "String") this.observeText(node);
      return true;
    });
    // Whoever writes `value.dump` means the library's only if the library itself has been handed on.
    if (dump && this.escaped.has("string")) this.reachesLoad ??= dump;
    for (const { name, place } of requires.known)
      if (paths.isLibrary(name) && !flow.mayBe(place, name)) this.escape(name, place);
    for (const { prefix } of requires.computed) this.takeLibraries(this.whole, prefix);
  }

  private takeLibraries(into: Set<string>, prefix = ""): void {
    for (const name of otherLibraries)
      if (this.paths.isLibrary(name) && name.startsWith(prefix)) into.add(name);
  }

  private observe({ path, role, node }: Use): void {
    if (path.startsWith(stringMetatable)) {
      if (path !== stringMetatable) this.seesStringOperators = true;
      else if (role === "escape" || role === "lookUp") this.takeStringMetatable();
      return;
    }
    if (role === "write") this.replaced.add(path);
    // A member that is overwritten is installed too, or a later module could bring it back.
    if (role !== "write" || !leadsToLoad.has(path)) this.named.add(path);
    // These lists come only with the functions in them.
    if (role !== "write" && /^package\.(searchers|loaders)$/.test(path)) this.escape(path, node);
    else if (role === "store") this.altered.add(path);
    else if (role === "call") this.observeCall(path, this.flow.parentOf(node) as Lua.Call);
    else if (role === "lookUp" && path === "package.loaded")
      this.takeLibraries(
        this.flow.isOnlyTested(this.flow.parentOf(node) as Lua.Index) ? this.named : this.whole,
      );
    else if (role === "escape" || role === "lookUp") this.escape(path, node);
  }

  private observeCall(path: string, node: Lua.Call): void {
    this.calls.push({ path, node, arguments: node.arguments });
    if (leadsToLoad.has(path)) this.reachesLoad ??= node.callee;
  }

  /** Any string may come to be the key that reads a string function. */
  private observeText(node: Lua.StringLiteral): void {
    const path = this.paths.field("string", node.value);
    if (path === undefined) return;
    const { flow } = this;
    const parent = flow.parentOf(node);
    if (parent.type === "Field" && parent.key === node) return;
    if (parent.type === "MethodCall" && parent.method === node) {
      if (!flow.mayBeString(parent.object)) return;
      this.calls.push({ path, node: parent, arguments: [parent.object, ...parent.arguments] });
    } else if (parent.type === "Index" && parent.key === node) {
      if (flow.isWritten(parent) || !flow.mayBeString(parent.object)) return;
      this.escaped.add(path);
    } else {
      this.escaped.add(path);
    }
    this.named.add(path);
  }

  private observeComputedKey(node: Lua.Index): void {
    const { flow } = this;
    const { object, key } = node;
    if (key.type === "String" || flow.isWritten(node) || !flow.mayBeString(key) || !flow.mayBeString(object))
      return;
    this.computesKeys = true;
    this.keepsComputed ||= !flow.isOnlyTested(node);
    if (this.facts.kinds.of(object).types === Type.string || this.isCalledOnItsObject(node))
      this.whole.add("string");
  }

  /** `text[method](text)` */
  private isCalledOnItsObject(node: Lua.Index): boolean {
    const call = this.flow.parentOf(node);
    const first =
      call.type === "Call" && withoutParentheses(call.callee) === node ? call.arguments[0] : undefined;
    return first?.type === "Name" && node.object.type === "Name" && first.name === node.object.name;
  }

  private escape(path: string, place: Lua.Span): void {
    this.escaped.add(path);
    if (holdsLoad.has(path) || leadsToLoad.has(path)) this.reachesLoad ??= place;
    else if (this.paths.isLibrary(path)) this.whole.add(path);
    // Called from elsewhere, it can be given a string.
    else if (path.endsWith("getmetatable")) this.takeStringMetatable();
  }

  private takeStringMetatable(): void {
    this.seesStringOperators = true;
    this.whole.add("string");
  }
}
