// A finalizer is given the dead object, which JavaScript cannot bring back. So before a collection each
// finalizable object, and every table that it reaches, is copied to a ghost that holds the original only weakly.
// Afterwards what has died is rebuilt from the ghosts. Nothing is left that could tell it from the original.
//
// Of functions, only a detached closure can be copied, and no coroutine can. A ghost holds the others as they are,
// along with all that they reach.

import { WeakReference } from "../engine/weak-reference.ts";
import { current } from "../state.ts";
import { HashPart } from "../tables/hash-part.ts";
import { metamethod } from "../tables/metatables.ts";
import * as note from "../tables/notes.ts";
import { Dictionary, hashPartOf, notesOf, Table } from "../tables/table.ts";
import { addressBook } from "../values/display.ts";
import { type LuaValue, Userdata } from "../values/values.ts";
import { type DetachedClosure, detached, type Recipe } from "./closures.ts";
import { type Held, strongly, weakly } from "./references.ts";
import { weaknessOf } from "./weak-tables.ts";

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
  readonly annotations: [HashPart<LuaValue>, slot: number, value: unknown][] = [];
  copy: object | undefined;

  constructor(original: object, create: Creator) {
    this.original = new WeakReference(original);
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
  // The copy of a weak table shares its hash part, whose slots other ghosts may have to fill.
  if (value instanceof HashPart) return value.notes & note.isWatched ? undefined : () => new HashPart();
  const type = (value as object | undefined)?.constructor as new () => object;
  return [Userdata, Object as unknown].includes(type) ? () => new type() : undefined;
}

function contentsOf(object: object): [unknown, unknown][] {
  if (Array.isArray(object)) return [...object.entries()];
  if (typeof object === "function")
    return Object.entries(object).filter(([key]) => /^λ(up|env|method)$/.test(key));
  if (!(object instanceof HashPart)) return Object.entries(object);
  return (["slots", "end", "size", "notes", "holdsStrings", "foreign"] as const).map((name) => [
    name,
    object[name],
  ]);
}

/** A finalizer that takes no arguments needs nothing of its object but the metatable, which leads to it. */
function isUnseen(object: object, weakKeyed: Table[]): boolean {
  const takesArguments = recipeOf(metamethod(object as LuaValue, "__gc"))?.takesArguments ?? true;
  return !takesArguments && !weakKeyed.some((table) => hashPartOf(table).find(object) >= 0);
}

/** The weak tables must have been weakened already, so that the copy stops at their weak references. */
export function makeGhosts(objects: Iterable<object>, weakKeyed: Table[]): Ghost[] {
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
  for (const table of roots.length > 0 ? weakKeyed : []) {
    const hash = hashPartOf(table);
    const { values } = weaknessOf(table);
    for (let slot = 0; slot < hash.end; slot += 2) {
      const [key, value] = (hash.slots.slice(slot, slot + 2) as Held[]).map(strongly);
      ghosts.get(key)?.annotations.push([hash, slot, values ? weakly(value) : haunt(value)]);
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
    for (const [key, value] of contents) Reflect.set(copy as object, key as string, embody(value));
    for (const [hash, slot, held] of annotations) {
      hash.slots[slot] = copy;
      hash.slots[slot + 1] = embody(held);
      hash.release(copy as object, slot);
    }
  }
  for (const { copy } of pending.splice(0)) {
    if (!(copy instanceof Table)) continue;
    const isWeak = notesOf(copy) & note.isWatched;
    if (isWeak) weakTables.push(copy);
    const hash = copy.λhash;
    if (typeof hash === "number") continue;
    if (!isWeak) hash.resize(false);
    if (hash.holdsStrings) Object.setPrototypeOf(copy, Dictionary.prototype);
  }
  return object;
}
