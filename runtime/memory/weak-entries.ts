// The hash part of a weak table: a map that can loosen its hold on entries without losing their order.

import type { LuaValue } from "../values/values.ts";
import { type Held, isCollectable, strongly, weakly } from "./references.ts";

export interface Weakness {
  keys: boolean;
  values: boolean;
  /** Whether a value is held only through its weak key, as from 5.2 on. */
  ephemerons: boolean;
}

interface Cell {
  key: Held;
  /** Absent while the value is among the ephemerons. */
  value: Held;
}

export class WeakEntries extends Map<LuaValue, LuaValue> {
  private readonly cells = new Set<Cell>();
  private readonly byObject = new WeakMap<object, Cell>();
  private readonly byValue = new Map<LuaValue, Cell>();
  private ephemerons = new WeakMap<object, Held>();

  override get size(): number {
    return this.cells.size;
  }

  override get(key: LuaValue): LuaValue {
    const cell = this.indexFor(key).get(key);
    return cell && strongly(cell.value ?? this.ephemerons.get(key as object));
  }

  override has(key: LuaValue): boolean {
    return this.get(key) !== undefined;
  }

  override set(key: LuaValue, value: LuaValue): this {
    const index = this.indexFor(key);
    const cell = index.get(key) ?? { key, value };
    cell.key = key;
    cell.value = value;
    index.set(key, cell);
    this.cells.add(cell);
    return this;
  }

  override delete(key: LuaValue): boolean {
    const index = this.indexFor(key);
    const cell = index.get(key);
    return cell !== undefined && index.delete(key) && this.cells.delete(cell);
  }

  override keys(): MapIterator<LuaValue> {
    return this.iterate((key) => key);
  }

  override entries(): MapIterator<[LuaValue, LuaValue]> {
    return this.iterate((key) => [key, this.get(key)]);
  }

  override [Symbol.iterator](): MapIterator<[LuaValue, LuaValue]> {
    return this.entries();
  }

  weaken({ keys, values, ephemerons }: Weakness): void {
    for (const cell of this.cells) {
      const key = cell.key as LuaValue;
      if (values) cell.value = weakly(cell.value as LuaValue);
      if (!keys || !isCollectable(key)) continue;
      cell.key = weakly(key);
      if (!ephemerons) continue;
      this.ephemerons.set(key, cell.value);
      cell.value = undefined;
    }
  }

  /** Holds what has survived, and drops the other entries. */
  strengthen(): void {
    for (const cell of this.cells) {
      cell.key = strongly(cell.key);
      cell.value = this.get(cell.key);
      if (cell.value !== undefined) continue;
      this.delete(cell.key);
      this.cells.delete(cell);
    }
    this.ephemerons = new WeakMap();
  }

  private indexFor(key: LuaValue) {
    return (isCollectable(key) ? this.byObject : this.byValue) as Map<LuaValue, Cell>;
  }

  /** No generator, whose frame would keep the last entry alive. */
  private iterate<Item>(itemOf: (key: LuaValue) => Item): MapIterator<Item> {
    const cells = this.cells.values();
    const iterator = {
      [Symbol.iterator]: () => iterator,
      next: () => {
        for (const cell of cells) {
          const key = strongly(cell.key);
          if (this.has(key)) return { done: false, value: itemOf(key) };
        }
        return { done: true, value: undefined };
      },
    };
    return iterator as MapIterator<Item>;
  }
}
