// A finalizer is given the dead object, which JavaScript cannot bring back. So before a collection each
// finalizable object, and every table that it reaches, is copied to a ghost that holds the original only weakly.
// Afterwards what has died is rebuilt from the ghosts. Nothing is left that could tell it from the original.
//
// A function or a coroutine cannot be copied. A ghost holds it as it is, along with all that it reaches.

import { addresses } from "../display.ts";
import { current } from "../state.ts";
import { Table } from "../table.ts";
import { HashPart, type LuaValue, Userdata } from "../values.ts";
import { type Held, strongly, weakly } from "./references.ts";
import { WeakEntries, type Weakness } from "./weak-entries.ts";

export class Ghost {
  readonly original: WeakRef<object>;
  readonly create: () => object;
  readonly address: string | undefined;
  /** Each key and value is a ghost if it can be. */
  contents: [unknown, unknown][] = [];
  /** Its entries in tables with weak keys, which its finalizer must still find. */
  readonly annotations: [WeakEntries, unknown][] = [];
  copy: object | undefined;

  constructor(original: object, create: () => object) {
    this.original = new WeakRef(original);
    this.create = create;
    this.address = addresses.get(original);
  }
}

/** The objects that tables and proxies are made of. */
function creatorOf(value: unknown): (() => object) | undefined {
  if (value instanceof Table) return () => new Table();
  if (Array.isArray(value)) return () => [];
  const type = (value as object | undefined)?.constructor as new () => object;
  return [Userdata, HashPart, Map as unknown].includes(type) ? () => new type() : undefined;
}

function contentsOf(object: object): [unknown, unknown][] {
  if (object instanceof Map || Array.isArray(object)) return [...object.entries()];
  if (!(object instanceof HashPart)) return Object.entries(object);
  return [["entries", object.entries]];
}

/** The weak tables must have been weakened already, so that the copy stops at their weak references. */
export function makeGhosts(objects: Iterable<object>, weakKeyed: [WeakEntries, Weakness][]): Ghost[] {
  const { globals, loaded, registry } = current.state;
  const ghosts = new Map<unknown, Ghost>();
  const pending: object[] = [];
  const haunt = (value: unknown) => {
    if (ghosts.has(value)) return ghosts.get(value);
    const create = creatorOf(value);
    if (create === undefined) return value;
    const ghost = new Ghost(value as object, create);
    ghosts.set(value, ghost);
    if (value !== globals && value !== loaded && value !== registry) pending.push(value as object);
    return ghost;
  };
  const copyPending = () => {
    for (let object = pending.pop(); object; object = pending.pop()) {
      (ghosts.get(object) as Ghost).contents = contentsOf(object).map(([key, value]) => [
        haunt(key),
        haunt(value),
      ]);
    }
  };
  const roots = Array.from(objects, haunt) as Ghost[];
  copyPending();
  for (const [entries, { values }] of roots.length > 0 ? weakKeyed : []) {
    for (const [key, value] of entries) {
      ghosts.get(key)?.annotations.push([entries, values ? weakly(value) : haunt(value)]);
      copyPending();
    }
  }
  return roots;
}

/** Gives the object, rebuilt if it has died. Rebuilt weak tables are added to `weakTables`, still weakened. */
export function revive(root: Ghost, weakTables: Table[]): object {
  const pending: Ghost[] = [];
  const embody = (ghost: unknown) => {
    if (!(ghost instanceof Ghost)) return ghost;
    ghost.copy ??= ghost.original.deref();
    if (ghost.copy === undefined) {
      ghost.copy = ghost.create();
      pending.push(ghost);
    }
    return ghost.copy;
  };
  const object = embody(root) as object;
  // The list grows as the loop goes.
  for (const { copy, contents, annotations, address } of pending) {
    if (address !== undefined) addresses.set(copy as object, address);
    for (const [key, value] of contents) {
      if (copy instanceof Map) copy.set(embody(key), embody(value));
      else Reflect.set(copy as object, key as string, embody(value));
    }
    for (const [entries, held] of annotations) {
      const value = strongly(embody(held) as Held);
      if (value !== undefined) entries.set(copy as LuaValue, value);
    }
  }
  for (const { copy } of pending) {
    if (copy instanceof Table && copy.λhash?.entries instanceof WeakEntries) weakTables.push(copy);
  }
  return object;
}
