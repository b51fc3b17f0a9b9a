// The generic `for`. Loops over `next` and `ipairs` are recognised when they start, and make no calls:
//
//     const $1 = $iterate(site, pairs(site, t));
//     while ($1.step(site)) { const key = $1.first, value = $1.second; … }

import { callable } from "../calls/calls.ts";
import { Closer } from "../calls/closing.ts";
import { nativeSite, type Site } from "../calls/sites.ts";
import { andThen, suspended } from "../coroutines/suspension.ts";
import { Arguments } from "../lib/arguments.ts";
import { add } from "../operators/arithmetic.ts";
import { current } from "../state.ts";
import * as uses from "../uses.ts";
import { all, isList, type LuaFunction, type LuaValue, none, type Results } from "../values/values.ts";
import { getField, inProperty, isInternalKey, listFields } from "./fields.ts";
import { foreignContentsOf } from "./foreign.ts";
import type { HashPart } from "./hash-part.ts";
import { index } from "./indexing.ts";
import { rawGet } from "./raw-access.ts";
import { isTable, type Table } from "./table.ts";
import { nextKey } from "./traversal.ts";

export function next(_site: Site, table: LuaValue, previous: LuaValue): Results {
  const checked = isTable(table) ? table : new Arguments("next", arguments).table(1);
  const key = nextKey(checked, previous);
  return key === undefined ? undefined : [key, rawGet(checked, key)];
}

function element(list: LuaValue, position: LuaValue): LuaValue {
  return current.state.hasIntegers ? index(nativeSite, list, position) : rawGet(list as Table, position);
}

/** The function that `ipairs` returns. */
export function nextElement(site: Site, list: LuaValue): Results {
  const args = new Arguments("?", arguments);
  const position = add(site, args.integer(2), 1);
  if (!current.state.hasIntegers) args.table(1);
  const value = element(list, position);
  if (value !== undefined) return [position, value];
  return current.state.edition < 5.2 ? none : undefined;
}

// These classes set their fields in their constructors: the engine does not inline a base class's initializers.

abstract class Iteration {
  declare first: LuaValue;
  declare second: LuaValue;
  /** All the values of this step, where there can be more than two. */
  declare values: readonly LuaValue[];

  constructor(control: LuaValue) {
    this.first = control;
    this.second = undefined;
    this.values = none;
  }

  abstract step(site: Site): boolean;

  /** Most loops have no closing value. */
  unwind(thrown: unknown): void {
    throw thrown;
  }

  close(_site: Site): Results {
    return undefined;
  }
}

/** Visits the keys in the order of traversal.ts. Outside the array, it leaves out keys that are added meanwhile. */
class TableIteration extends Iteration {
  declare readonly table: Table;
  /** In the array, and then in `keys`. */
  declare position: number;
  /** The properties. Set once the array is done. */
  declare keys: readonly string[] | undefined;
  declare slots: readonly unknown[];
  declare slot: number;
  declare end: number;

  constructor(table: Table) {
    super(undefined);
    this.table = table;
    this.position = this.slot = this.end = 0;
    this.keys = undefined;
    this.slots = none;
  }

  step(): boolean {
    const { table } = this;
    if (this.keys === undefined) {
      const array = table.λarray;
      while (++this.position < array.length) {
        if (array[this.position] !== undefined) return this.give(this.position, array[this.position]);
      }
      this.leaveArray();
      if (array[0] !== undefined) return this.give(0, array[0]);
    }
    while (this.slot < this.end) {
      const hash = table.λhash as HashPart<LuaValue>;
      const { slots, slot } = this;
      const key = slots[slot] as LuaValue;
      let value = slots[slot + 1];
      const isCurrent = slots === hash.slots;
      this.slot = value === undefined && isCurrent ? hash.occupiedFrom(slot) : slot + 2;
      if (value === undefined) continue;
      if (!isCurrent || value === inProperty) value = rawGet(table, key);
      if (value !== undefined) return this.give(key, value as LuaValue);
    }
    const keys = this.keys as readonly string[];
    while (this.position < keys.length) {
      const key = keys[this.position++];
      if (isInternalKey(key)) continue;
      const value = getField(table, key);
      if (value !== undefined) return this.give(key, value);
    }
    return false;
  }

  leaveArray(): void {
    const { table } = this;
    const hash = table.λhash;
    const hasSlots = typeof hash !== "number";
    this.position = 0;
    if (hasSlots) {
      hash.isTraversed = true;
      this.slots = hash.slots;
      this.end = hash.end;
    }
    this.keys = hasSlots && hash.holdsStrings ? (none as never) : listFields(table);
  }

  give(key: LuaValue, value: LuaValue): true {
    this.first = key;
    this.second = value;
    return true;
  }
}

class SequenceIteration extends Iteration {
  declare readonly table: Table;
  declare position: number;

  constructor(table: Table) {
    super(0);
    this.table = table;
    this.position = 0;
  }

  step(): boolean {
    const position = ++this.position;
    const array = this.table.λarray;
    this.first = position;
    this.second = (position < array.length ? array[position] : undefined) ?? element(this.table, position);
    return this.second !== undefined;
  }
}

class FunctionIteration extends Iteration {
  declare readonly iterator: LuaFunction;
  declare readonly state: LuaValue;

  constructor(iterator: LuaValue, state: LuaValue, control: LuaValue) {
    super(control);
    this.iterator = callable(iterator);
    this.state = state;
  }

  step(site: Site): boolean {
    const { iterator } = this;
    const results = iterator(site, this.state, this.first);
    return results === suspended ? andThen(results, this.take.bind(this)) : this.take(results);
  }

  take(results: Results): boolean {
    const many = isList(results);
    this.first = many ? results.at(0) : results;
    this.second = many ? results.at(1) : undefined;
    this.values = many ? results : none;
    return this.first !== undefined;
  }
}

class ClosingIteration extends FunctionIteration {
  declare readonly closer: Closer;

  constructor(site: Site, [iterator, state, control, closable]: readonly LuaValue[]) {
    super(iterator, state, control);
    this.closer = new Closer();
    this.closer.adopt(site, closable, "(for state)");
  }

  override unwind(thrown: unknown): void {
    this.closer.unwind(thrown);
  }

  override close(site: Site): Results {
    return this.closer.close(site);
  }
}

export function iterate(site: Site, results: Results): Iteration {
  const values = all(results);
  const iterator = values[0];
  const state = values[1];
  const control = values[2];
  if (values.length <= 3 && isTable(state)) {
    if (uses.sequenceLoops && iterator === nextElement && control === 0) return new SequenceIteration(state);
    if (uses.tableLoops && iterator === next && control === undefined && !foreignContentsOf(state))
      return new TableIteration(state);
  }
  if (uses.closing && values.length > 3 && current.state.edition >= 5.4)
    return new ClosingIteration(site, values);
  return new FunctionIteration(iterator, state, control);
}
