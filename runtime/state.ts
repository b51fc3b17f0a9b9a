// A Lua state, and the record of which one is running.

import type { CallRecord, Reflection, Site, SiteInfo } from "./calls/sites.ts";
import type { Coroutine } from "./coroutines/coroutine.ts";
import type { Alarm, Handler } from "./errors/failure.ts";
import type { Host } from "./host/host.ts";
import type { Budget } from "./limits/budget.ts";
import type { ChunkCompiler } from "./loading/compiler-contract.ts";
import { Table } from "./tables/table.ts";
import * as uses from "./uses.ts";
import { float } from "./values/numbers.ts";
import type { TypeName } from "./values/type-name.ts";
import type { Float, LuaFunction } from "./values/values.ts";
import type { LuaVersion } from "./versions.ts";

/** What a bundle has for a module's name. `key` is its place in `package.loaded`. */
export interface LinkedModule {
  key: string;
  loader: LuaFunction;
  file: string;
}

/** What errors use to see further than sites do: see reflection/levels.ts. */
interface Stacks {
  levelAt(
    inquiry: { site: Site; coroutine: Coroutine | undefined },
    number: number,
    isNamed?: boolean,
  ): { position?: SiteInfo; calledFrom?: Site } | "lost" | "unknown" | undefined;
  recordOverflow(error: Error): Site;
  keepRemains(site: Site): void;
}

export interface RandomGenerator {
  /** A float from 0 up to 1. */
  fraction(): number;
}

export class State {
  readonly version: LuaVersion;
  /** The version as a number to compare with. LuaJIT is 5.1. */
  readonly edition: number;
  readonly hasIntegers: boolean;
  /** Whoever makes the state sets this before it opens a library. */
  declare host: Host;
  /** Whether `warn` prints. */
  showsWarnings = false;
  /** Whether every chunk that it loads keeps its frames for the debug library. */
  reflects = false;
  /** What every chunk that it loads lets the debug library reach, for a `setfenv` that one of them defines. */
  declare leastReflection?: Reflection;
  /** On the main thread. */
  declare latestCall?: CallRecord;
  globals = new Table();
  readonly registry = new Table();
  /** `package.loaded`, which exists even when the package library does not. */
  readonly loaded = new Table();
  /** The metatables of the types whose values share one. */
  readonly metatables: Partial<Record<TypeName, Table>> = {};
  /** Each library's table, and the members that it has been given. */
  readonly libraries = new Map<string, { table: Table; installed: Set<string> }>();
  /** The full name of each library function, such as `string.rep`. */
  readonly natives = new Map<LuaFunction, string>();

  /** What `load` compiles with. A program that cannot reach `load` has none. */
  compiler: ChunkCompiler | undefined;
  /** A bundle has it only with `load`, `debug` or reflection: see `readStacks`. */
  declare stacks: Stacks | undefined;
  /** Set in the state that compiled modules share. */
  declare findLinked: ((site: Site, name: string) => LinkedModule | undefined) | undefined;
  /** The loaders of the built-in C modules, which `require` tries last. */
  declare cModules: Map<string, LuaFunction> | undefined;
  /** Made when the first value crosses to or from JavaScript. It is a `Bridge`, which lies above this module. */
  bridge: object | undefined;
  /** Whether the `js` module is open, which lets Lua reach constructors and prototypes. */
  usesJs = false;
  /** Whether `js` or `await` is open. */
  awaits = false;
  /** The running call that can await, which holds the waiting frames of the main thread. */
  declare task: Coroutine | undefined;
  budget: Budget | undefined;
  /** Made by the first call of `math.random` or `math.randomseed`. */
  declare generator: RandomGenerator | undefined;
  private readonly parts = new Map<unknown, unknown>();

  constructor(version: LuaVersion) {
    this.version = version;
    this.edition = version === "jit" ? 5.1 : Number(version);
    this.hasIntegers = this.edition >= 5.3;
  }

  /** What one part of the runtime keeps for this state. `create` both names it, and makes it at its first use. */
  part<Part extends object>(create: (state: State) => Part): Part {
    return (this.parts.get(create) ?? this.parts.set(create, create(this)).get(create)) as Part;
  }

  /** The Lua value of a float in this dialect. */
  float(value: number): number | Float {
    return !uses.olderDialects || this.hasIntegers ? float(value) : value;
  }
}

interface Execution {
  /** Whoever calls into Lua from JavaScript sets this first, and restores it afterwards. */
  state: State;
  /** Absent on the main thread. */
  coroutine: Coroutine | undefined;
  handler: Handler | undefined;
  /** The site of the error that an `xpcall` handler is running for. */
  raisedAt: Site | undefined;
  /** Present once any code is in debug mode. */
  alarm?: Alarm;
}

export const current: Execution = {
  state: undefined as never,
  coroutine: undefined,
  handler: undefined,
  raisedAt: undefined,
};

/** What a chunk is loaded with. Before 5.2 a coroutine may have globals of its own. */
export function threadGlobals(): Table {
  return current.coroutine?.globals ?? current.state.globals;
}
