// Lua's collector, played on top of the engine's: weaken, let the engine collect, and see what is left.

import type { Site } from "../calls/sites.ts";
import { endJob, findEngineCollector, heapSize } from "../engine/heap.ts";
import { reserveStack } from "../engine/stack-room.ts";
import { WeakReference } from "../engine/weak-reference.ts";
import { flushAll } from "../host/writer.ts";
import { current } from "../state.ts";
import { metamethod } from "../tables/metatables.ts";
import * as note from "../tables/notes.ts";
import { addNote, notesOf, Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { type LuaValue, Userdata } from "../values/values.ts";
import { emptyClosureCaches } from "./closures.ts";
import { Finalizers } from "./finalizers.ts";
import { type Ghost, makeGhosts, revive } from "./ghosts.ts";
import { countEntries, hideBriefly, hideLastingly, strengthen, weaken, weaknessOf } from "./weak-tables.ts";

/** The program runs this many times as long as the last collection took, before one that it did not ask for. */
const patienceForFinalizers = 10;
const patienceForWeakTables = 50;
/** A collection also discards optimized code, so each that weak tables did not need triples the wait, up to this. */
const greatestPatience = 9 * patienceForWeakTables;
/** A program seems to be waiting once this many checks in a row have found it in so few places. */
const manyChecks = 50;
const fewPlaces = 3;
/** In milliseconds. A program that shows no sign of waiting runs as long again as it has run, within these. */
const shortestRun = 10_000;
const longestRun = 60_000;
const manyWeakTables = 20_000;
/** In bytes, past twice what the last collection left. A heap that grows so much is collected if it has finalizers. */
const allowedGrowth = 64e6;
/** With weak tables alone, it is collected when they are seen to grow along with it, or at the latest here. */
const greatestGrowth = 3 * allowedGrowth;
const growthBetweenCounts = allowedGrowth / 4;
const uncountedGrowth = allowedGrowth - 2 * growthBetweenCounts;
const manyEntries = 50;
/** In milliseconds. Without a way to force a collection, the tables are weakened anew at this interval. */
const sweepInterval = 5000;

let engine: { collect: (() => void) | undefined } | undefined;

function engineCollector(): (() => void) | undefined {
  engine ??= { collect: findEngineCollector() };
  return engine.collect;
}

export class Collector {
  isStopped = false;
  mode = current.state.edition >= 5.4 ? "generational" : "incremental";
  /** Kept for the program to read back. The pace is set by what a collection costs. */
  readonly parameters = {
    setpause: 200,
    setstepmul: current.state.edition >= 5.4 ? 100 : 200,
    setmajorinc: 200,
  };
  /** The bytes that the last collection left. */
  lastSize = 0;
  /** The kilobytes of work that steps have asked for since the last collection. */
  stepped = 0;
  /** How many steps have each been a whole collection. */
  wholeSteps = 0;
  readonly finalizers = new Finalizers();
  private weakTables: WeakRef<Table>[] = [];
  private readonly start = performance.now();
  private lastEnd = this.start;
  private lastDuration = 10;
  /** Where the last `checksInPlace` checks found the program. */
  private readonly places = new Set<Site>();
  private checksInPlace = 0;
  private readonly counts = new WeakMap<Table, number>();
  /** The growth of the heap when they were taken. */
  private countedAt = uncountedGrowth;
  private hasNewTables = false;
  private patience = patienceForWeakTables;
  /** Whether a collection that only `size` could have noticed has been put off. */
  private isOwed = false;
  /** Whether the last collection has left garbage of its own: ghosts, and the keys of the entries that it removed. */
  private hasLeftGarbage = false;
  private isMeasured = false;
  private measuredSize = 0;
  private reportedSize = 0;

  /** Each collection will look at the table's `__mode`. */
  watchWeak(table: Table): void {
    if (notesOf(table) & note.isWatched) return;
    addNote(table, note.isWatched);
    this.weakTables.push(new WeakReference(table));
    this.hasNewTables = true;
    this.patience = patienceForWeakTables;
  }

  watchFinalizable(object: Table | Userdata): void {
    if (!uses.finalizers) return;
    const isProxy = object.constructor === Userdata;
    const isSupported = isProxy || (object instanceof Table && current.state.edition >= 5.2);
    if (isSupported && engineCollector()) this.finalizers.marked.add(object);
  }

  watch(object: Table | Userdata): void {
    if (object instanceof Table && metamethod(object, "__mode") !== undefined) this.watchWeak(object);
    if (uses.finalizers && metamethod(object, "__gc") !== undefined) this.watchFinalizable(object);
  }

  /** The engine frees young objects all the time. As in Lua, this only grows until it is twice what is in use. */
  size(): number {
    if (!uses.collecting) return 0;
    if (this.isOwed) this.collect();
    if (this.hasLeftGarbage) {
      engineCollector()?.();
      this.hasLeftGarbage = false;
      this.measureAfresh();
    }
    this.isMeasured = true;
    const size = heapSize();
    this.reportedSize += Math.max(0, size - this.measuredSize);
    this.measuredSize = size;
    if (!this.isStopped && this.reportedSize > 2 * size) this.reportedSize = size;
    return this.reportedSize;
  }

  /** Lua collects a small heap in microseconds, so programs ask freely. */
  collectOnRequest(): void {
    if (!uses.collecting) return;
    // Programs count on a collection to write out the files that they have dropped without closing.
    flushAll();
    this.stepped = 0;
    this.isOwed = this.isIdle() && !this.isMeasured && !this.hasRested();
    if (!this.isOwed) this.collect();
  }

  /** `site` is where the program is. */
  collectIfDue(site: Site): void {
    if (this.isStopped || this.finalizers.isRunning || this.isIdle()) return;
    const isForceable = engine === undefined || engine.collect !== undefined;
    const isDue = isForceable ? this.isAwaited(site) || this.hasOutgrown() : this.hasWaited(sweepInterval);
    if (isDue) this.collect();
    // A weak table that has itself died needs no collection of ours, if the engine is free to take it.
    else if (this.hasNewTables) endJob();
    this.hasNewTables = false;
  }

  private hasOutgrown(): boolean {
    const growth = heapSize() - 2 * this.lastSize;
    if (growth > (uses.finalizers && this.finalizers.marked.size > 0 ? allowedGrowth : greatestGrowth))
      return true;
    if (growth <= this.countedAt + growthBetweenCounts) return false;
    this.countedAt = growth;
    const gained = this.countGains();
    endJob();
    return gained > manyEntries;
  }

  /** The entries that weak tables have gained since the last count. One that is new may well be dead already. */
  private countGains(): number {
    let gained = 0;
    for (const table of this.liveWeakTables()) {
      const count = countEntries(table);
      gained += count - (this.counts.get(table) ?? count);
      this.counts.set(table, count);
    }
    return gained;
  }

  /**
   * Whether the program may be waiting for a collection. One that only has weak tables would show it by staying in
   * a few places. Any other is better off without, since a collection discards optimized code.
   */
  private isAwaited(site: Site): boolean {
    if (uses.finalizers && this.finalizers.marked.size > 0)
      return this.hasWaited(patienceForFinalizers * this.lastDuration);
    this.checksInPlace++;
    if (this.places.add(site).size > fewPlaces) {
      this.places.clear();
      this.checksInPlace = 0;
    }
    const wait = this.patience * this.lastDuration;
    const run = Math.min(Math.max(this.lastEnd - this.start, shortestRun), longestRun);
    return this.hasWaited(this.checksInPlace > manyChecks ? wait : Math.max(wait, run));
  }

  hasRested(): boolean {
    return this.hasWaited(patienceForFinalizers * this.lastDuration);
  }

  private isIdle(): boolean {
    return this.weakTables.length + this.finalizers.marked.size + this.finalizers.due.length === 0;
  }

  private hasWaited(milliseconds: number): boolean {
    return performance.now() - this.lastEnd > milliseconds;
  }

  private collect(): void {
    // The tables have to get back from their weakened state.
    reserveStack(1000);
    if (uses.olderDialects) emptyClosureCaches();
    const collectHeap = engineCollector();
    const start = performance.now();
    if (collectHeap) {
      this.hasLeftGarbage = !this.isIdle();
      // Most of so many are likely to be garbage, which is quicker to collect than to weaken.
      if (this.weakTables.length > manyWeakTables) collectHeap();
      const ghosts = this.letGo();
      collectHeap();
      this.takeBack(ghosts);
    } else {
      this.takeBack([]);
      for (const table of this.liveWeakTables()) weaken(table, hideLastingly);
    }
    this.isOwed = false;
    this.countedAt = uncountedGrowth;
    this.measureAfresh();
    this.lastEnd = performance.now();
    this.lastDuration = this.lastEnd - start;
    this.finalizers.runDue();
  }

  private measureAfresh(): void {
    this.lastSize = this.measuredSize = this.reportedSize = heapSize();
  }

  private liveWeakTables(): Table[] {
    this.weakTables = this.weakTables.filter((reference) => reference.deref());
    return this.weakTables.map((reference) => reference.deref() as Table);
  }

  /** A function of its own, so that no variable is left pointing at an object during the collection. */
  private letGo(): Ghost[] {
    const weakTables = this.liveWeakTables();
    for (const table of weakTables) weaken(table, hideBriefly);
    if (!uses.finalizers) return [];
    const weakKeyed = weakTables.filter((table) => weaknessOf(table).keys);
    const { marked } = this.finalizers;
    const ghosts = makeGhosts(marked as Set<object>, weakKeyed);
    marked.clear();
    return ghosts;
  }

  private takeBack(ghosts: Ghost[]): void {
    this.reviveAll(ghosts);
    const wasNeeded = this.liveWeakTables().map(strengthen).includes(true);
    this.patience = wasNeeded ? patienceForWeakTables : Math.min(3 * this.patience, greatestPatience);
  }

  private reviveAll(ghosts: Ghost[]): void {
    if (!uses.finalizers) return;
    const rebuilt: Table[] = [];
    const dead: LuaValue[] = [];
    for (const ghost of ghosts) {
      const object = revive(ghost, rebuilt) as LuaValue;
      if (ghost.original.deref()) this.finalizers.marked.add(object);
      else dead.push(object);
    }
    this.finalizers.due = dead.concat(this.finalizers.due);
    for (const table of rebuilt) this.weakTables.push(new WeakReference(table));
  }
}
