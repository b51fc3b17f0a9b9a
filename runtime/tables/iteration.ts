// The generic `for`. Loops over `next` and `ipairs` are recognised when they start, and make no calls:
//
//     const $loop = $iterate(site, pairs(site, t));
//     while ($loop.step(site)) { let key = $loop.first, value = $loop.second; … }

import { callable } from "../calls/calls.ts";
import { Closer } from "../calls/closing.ts";
import { nativeSite, type Site } from "../calls/sites.ts";
import { andThen, suspended } from "../coroutines/suspension.ts";
import { hostLoop } from "../interop/host-iteration.ts";
import { Arguments } from "../lib/arguments.ts";
import { slowPath } from "../lib/slow-path.ts";
import { add } from "../operators/arithmetic.ts";
import { current } from "../state.ts";
import * as uses from "../uses.ts";
import { all, isList, type LuaFunction, type LuaValue, none, type Results } from "../values/values.ts";
import { isInProperty, isInternalKey, listFields } from "./fields.ts";
import { foreignContentsOf } from "./foreign.ts";
import type { HashPart } from "./hash-part.ts";
import { index } from "./indexing.ts";
import { rawGet } from "./raw-access.ts";
import { fieldsOf, isDictionary, isTable, noArray, type Table } from "./table.ts";
import { nextEntry } from "./traversal.ts";

export function next(_site: Site, table: LuaValue, previous: LuaValue): Results {
  return nextEntry(isTable(table) ? table : slowPath("next", ...arguments).table(1), previous);
}

function element(list: LuaValue, position: LuaValue): LuaValue {
  return !uses.olderDialects || current.state.hasIntegers
    ? index(nativeSite, list, position)
    : rawGet(list as Table, position);
}

/** Whether a key that is not in the table's array is sure to be absent, because the hash part cannot have it. */
function endsAt(table: Table, array: readonly LuaValue[], position: number): boolean {
  return position <= array.length && table.λmeta === undefined && (array.length > 1 || !isDictionary(table));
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

export class Iteration {
  declare first: LuaValue;
  declare second: LuaValue;
  /** All the values of this step, where there can be more than two. */
  declare values: readonly LuaValue[];

  constructor(control: LuaValue) {
    this.first = control;
    this.second = undefined;
    this.values = none;
  }

  step(_site: Site): boolean {
    return false;
  }

  /** Most loops have no closing value. */
  unwind(thrown: unknown): void {
    throw thrown;
  }

  close(_site: Site): Results {
    return undefined;
  }
}

/** Stands for the iteration of a loop that reads an array by itself, and has nothing to close. */
export const plainLoop = /* @__PURE__ */ new Iteration(undefined);

/** Visits the keys in the order of traversal.ts. Outside the array, it leaves out keys that are added meanwhile. */
class TableIteration extends Iteration {
  declare readonly table: Table;
  declare array: readonly LuaValue[];
  declare position: number;
  /** The properties. Set once the array is done. */
  declare keys: readonly string[] | undefined;
  declare keyIndex: number;
  declare slots: readonly unknown[];
  declare slot: number;
  declare end: number;

  constructor(table: Table) {
    super(undefined);
    this.table = table;
    this.array = table.λarray;
    this.position = this.keyIndex = this.slot = this.end = 0;
    this.keys = undefined;
    this.slots = none;
  }

  override step(): boolean {
    const { array } = this;
    while (++this.position < array.length) {
      const value = array[this.position];
      if (value !== undefined) return this.give(this.position, value);
    }
    return (
      (this.keys === undefined && this.leaveArray()) ||
      (this.slot < this.end && this.stepSlots()) ||
      this.stepFields()
    );
  }

  /** Gives key 0, if there is one. */
  leaveArray(): boolean {
    const { table } = this;
    const hash = table.λhash;
    const hasSlots = typeof hash !== "number";
    if (hasSlots) {
      hash.cursor = 0;
      this.slots = hash.slots;
      this.end = hash.end;
    }
    this.keys = hasSlots && hash.holdsStrings ? (none as never) : listFields(table);
    const zeroth = this.array[0];
    this.array = noArray;
    return zeroth !== undefined && this.give(0, zeroth);
  }

  stepSlots(): boolean {
    const { table, slots } = this;
    const hash = table.λhash as HashPart<LuaValue>;
    // If a new key has moved the slots, the old ones still tell which keys are left.
    const isCurrent = slots === hash.slots;
    for (let { slot } = this; slot < this.end; ) {
      const key = slots[slot] as LuaValue;
      let value = slots[slot + 1];
      slot = value === undefined && isCurrent ? hash.occupiedFrom(slot) : slot + 2;
      if (!isCurrent && value !== undefined) value = rawGet(table, key);
      else if (isInProperty(value)) value = fieldsOf(table)[key as string];
      this.slot = slot;
      if (value !== undefined) return this.give(key, value as LuaValue);
    }
    return false;
  }

  stepFields(): boolean {
    const keys = this.keys as readonly string[];
    while (this.keyIndex < keys.length) {
      const key = keys[this.keyIndex++];
      const value = isInternalKey(key) ? undefined : fieldsOf(this.table)[key];
      if (value !== undefined) return this.give(key, value);
    }
    return false;
  }

  give(key: LuaValue, value: LuaValue): true {
    this.first = key;
    this.second = value;
    return true;
  }
}

class SequenceIteration extends Iteration {
  declare readonly table: Table;
  /** A table empties an array that it replaces, so whatever is found here is current. */
  declare array: readonly LuaValue[];

  constructor(table: Table) {
    super(0);
    this.table = table;
    this.array = table.λarray;
  }

  override step(): boolean {
    const { array } = this;
    const position = ++(this.first as number);
    this.second = (position < array.length ? array[position] : undefined) ?? this.missing(position);
    return this.second !== undefined;
  }

  missing(position: number): LuaValue {
    const { table } = this;
    if (endsAt(table, this.array, position)) return undefined;
    this.array = table.λarray;
    return element(table, position);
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

  override step(site: Site): boolean {
    const { iterator } = this;
    const results = iterator(site, this.state, this.first);
    return uses.yielding && results === suspended
      ? andThen(results, this.take.bind(this))
      : this.take(results);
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

export function tableLoop(table: Table): Iteration {
  return foreignContentsOf(table) ? new FunctionIteration(next, table, undefined) : new TableIteration(table);
}

export function iterate(site: Site, results: Results): Iteration {
  const values = all(results);
  const iterator = values[0];
  const state = values[1];
  const control = values[2];
  const closes = uses.closing && values.length > 3 && values[3] !== undefined && current.state.edition >= 5.4;
  if (closes) return new ClosingIteration(site, values);
  if (uses.tableLoops && iterator === next && control === undefined && isTable(state))
    return tableLoop(state);
  if (uses.sequenceLoops && iterator === nextElement && control === 0 && isTable(state))
    return new SequenceIteration(state);
  const hostValues = typeof iterator !== "function" && hostLoop(site, iterator);
  return hostValues ? iterate(site, hostValues) : new FunctionIteration(iterator, state, control);
}

/** An item of a plain loop over `ipairs` that is not in the array, or null at the end: see `itemsOf`. */
export function itemAt(list: Table | Iteration, position: number): LuaValue | null {
  if (isTable(list)) return endsAt(list, list.λarray, position) ? null : (element(list, position) ?? null);
  return list.step(nativeSite) ? list.second : null;
}
