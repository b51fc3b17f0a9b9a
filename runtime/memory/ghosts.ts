// A finalizer is given the dead object, which JavaScript cannot bring back. So before a collection each
// finalizable object, and every table that it reaches, is copied to a ghost that holds the original only weakly.
// Afterwards what has died is rebuilt from the ghosts. Nothing is left that could tell it from the original.
//
// Of functions, only a detached closure can be copied, and no coroutine can. A ghost holds the others as they are,
// along with all that they reach.

import { current } from "../state.ts";
import { metamethod } from "../tables/metatables.ts";
import { Table } from "../tables/table.ts";
import { addressBook } from "../values/display.ts";
import { HashPart, type LuaValue, Userdata } from "../values/values.ts";
import { type DetachedClosure, detached, type Recipe } from "./closures.ts";
import { type Held, strongly, weakly } from "./references.ts";
import { WeakEntries, type Weakness } from "./weak-entries.ts";

type Creator = (captured: unknown[]) => object;

export class Ghost {
  readonly original: WeakRef<object>;
  readonly create: Creator;
  readonly address: string | undefined;
  /** What a closure is made from. Each is a ghost if it can be. */
  captured: unknown[] = [];
  /** Each key and value is a ghost if it can be. */
  contents: [unknown, unknown][] = [];
  /** Its entries in tables with weak keys, which its finalizer must still find. */
  readonly annotations: [WeakEntries, unknown][] = [];
  copy: object | undefined;

  constructor(original: object, create: Creator) {
    this.original = new WeakRef(original);
    this.create = create;
    this.address = current.state.part(addressBook).addresses.get(original);
  }
}

function recipeOf(value: unknown) {
  return typeof value === "function" ? (value as DetachedClosure).λrecipe : undefined;
}

/** A function of its own, so that the creator shares no scope with what the original has captured. */
function remaker(make: Recipe["make"], takesArguments: boolean): Creator {
  return (captured) => detached(make, captured, takesArguments);
}

/** The objects that tables, proxies and detached closures are made of. A cell is a plain object. */
function creatorOf(value: unknown): Creator | undefined {
  const recipe = recipeOf(value);
  if (recipe) return remaker(recipe.make, recipe.takesArguments);
  if (value instanceof Table) return () => new Table();
  if (Array.isArray(value)) return () => [];
  const type = (value as object | undefined)?.constructor as new () => object;
  return [Userdata, HashPart, Object, Map as unknown].includes(type) ? () => new type() : undefined;
}

function contentsOf(object: object): [unknown, unknown][] {
  if (object instanceof Map || Array.isArray(object)) return [...object.entries()];
  if (typeof object === "function")
    return Object.entries(object).filter(([key]) => /^λ(up|env|method)$/.test(key));
  if (!(object instanceof HashPart)) return Object.entries(object);
  return [["entries", object.entries]];
}

/** A finalizer that takes no arguments needs nothing of its object but the metatable, which leads to it. */
function isUnseen(object: object, weakKeyed: [WeakEntries, Weakness][]): boolean {
  const takesArguments = recipeOf(metamethod(object as LuaValue, "__gc"))?.takesArguments ?? true;
  return !takesArguments && !weakKeyed.some(([entries]) => entries.has(object as LuaValue));
}

/** The weak tables must have been weakened already, so that the copy stops at their weak references. */
export function makeGhosts(objects: Iterable<object>, weakKeyed: [WeakEntries, Weakness][]): Ghost[] {
  const { globals, loaded, registry } = current.state;
  const ghosts = new Map<unknown, Ghost>();
  const pending: object[] = [];
  const reached = new Set<unknown>([globals, loaded, registry]);
  const ghostOf = (value: unknown) => {
    const create = ghosts.has(value) ? undefined : creatorOf(value);
    if (create) ghosts.set(value, new Ghost(value as object, create));
    return ghosts.get(value);
  };
  const haunt = (value: unknown) => {
    const ghost = ghostOf(value);
    if (ghost === undefined) return value;
    if (!reached.has(value)) pending.push(value as object);
    reached.add(value);
    return ghost;
  };
  const copyPending = () => {
    for (let object = pending.pop(); object; object = pending.pop()) {
      const ghost = ghosts.get(object) as Ghost;
      ghost.captured = recipeOf(object)?.captured.map(haunt) ?? ghost.captured;
      ghost.contents = contentsOf(object).map(([key, value]) => [haunt(key), haunt(value)]);
    }
  };
  const roots = Array.from(objects, (object) => {
    if (!isUnseen(object, weakKeyed)) return haunt(object) as Ghost;
    const ghost = ghostOf(object) as Ghost;
    const key = object instanceof Table ? "λmeta" : "metatable";
    ghost.contents = [[key, haunt(Reflect.get(object, key))]];
    return ghost;
  });
  copyPending();
  for (const [entries, { values }] of roots.length > 0 ? weakKeyed : []) {
    for (const [key, value] of entries) {
      ghosts.get(key)?.annotations.push([entries, values ? weakly(value) : haunt(value)]);
      copyPending();
    }
  }
  // The engine may be optimizing the closures above, and keeps what they have captured until it is done.
  ghosts.clear();
  reached.clear();
  return roots;
}

/** Gives the object, rebuilt if it has died. Rebuilt weak tables are added to `weakTables`, still weakened. */
export function revive(root: Ghost, weakTables: Table[]): object {
  const pending: Ghost[] = [];
  const isMissing = (value: unknown): value is Ghost => {
    if (!(value instanceof Ghost)) return false;
    value.copy ??= value.original.deref();
    return value.copy === undefined;
  };
  const copyOf = (value: unknown) => (value instanceof Ghost ? value.copy : value);
  const embody = (value: unknown) => {
    // A closure is made after what it has captured, which is older than it and so never leads back to it.
    const waiting = isMissing(value) ? [value] : [];
    for (let ghost = waiting.pop(); ghost; ghost = waiting.pop()) {
      const missing = ghost.captured.find(isMissing);
      if (missing) {
        waiting.push(ghost, missing);
      } else {
        ghost.copy = ghost.create(ghost.captured.map(copyOf));
        pending.push(ghost);
      }
    }
    return copyOf(value);
  };
  const object = embody(root) as object;
  // The list grows as the loop goes.
  for (const { copy, contents, annotations, address } of pending) {
    if (address !== undefined) current.state.part(addressBook).addresses.set(copy as object, address);
    for (const [key, value] of contents) {
      if (copy instanceof Map) copy.set(embody(key), embody(value));
      else Reflect.set(copy as object, key as string, embody(value));
    }
    for (const [entries, held] of annotations) {
      const value = strongly(embody(held) as Held);
      if (value !== undefined) entries.set(copy as LuaValue, value);
    }
  }
  for (const { copy } of pending.splice(0)) {
    if (copy instanceof Table && copy.λhash?.entries instanceof WeakEntries) weakTables.push(copy);
  }
  return object;
}
