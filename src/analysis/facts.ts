// What the passes find: see driver/passes.ts. Lowering reads these facts and works nothing out for itself.

import type * as Lua from "../syntax/ast.ts";
import type { Dialect } from "../syntax/dialect.ts";
import type { LineIndex } from "../syntax/source.ts";
import type { Functions } from "./calls/functions.ts";
import type { ProtectedCalls } from "./calls/protected-calls.ts";
import type { Yields } from "./calls/yields.ts";
import type { MemoryUse } from "./capabilities/memory.ts";
import type { Words } from "./capabilities/words.ts";
import type { FlowKinds } from "./kinds/flow-kinds.ts";
import type { Guesses } from "./kinds/guesses.ts";
import type { Heat } from "./kinds/heat.ts";
import type { Kinds } from "./kinds/kinds.ts";
import type { MixedNumbers } from "./numbers/mixed-numbers.ts";
import type { NumberForms } from "./numbers/number-forms.ts";
import type { WideIntegers } from "./numbers/wide-integers.ts";
import type { Profile } from "./profile.ts";
import type { Finalization } from "./reflection/finalization.ts";
import type { ReflectionFacts } from "./reflection/reflection.ts";
import type { Chains } from "./scopes/chains.ts";
import type { ClosureReuse } from "./scopes/closure-reuse.ts";
import type { Scopes, Variable } from "./scopes/scope-facts.ts";

export interface Input {
  chunk: Lua.Chunk;
  dialect: Dialect;
  profile: Profile;
}

/** What a chunk shows by itself. */
export interface Findings {
  lines: LineIndex;
  scopes: Scopes;
  gotos: Map<Lua.Label, Lua.Goto[]>;
  reuse: ClosureReuse;
  words: Words;
  memory: MemoryUse;
  finalization: Finalization;
  reflection: ReflectionFacts;
  /** Whether something other than the source, such as the debug library, can change a variable. */
  isOpen(variable: Variable): boolean;
  functions: Functions;
  protectedCalls: ProtectedCalls;
  kinds: Kinds;
}

/** How it is to be lowered, given what is known of the program around it. */
export interface Decisions {
  heat: Heat;
  chains: Chains;
  flow: FlowKinds;
  receivers: ReadonlySet<Variable>;
  guesses: Guesses;
  families: ReadonlyMap<Lua.TableConstructor, string>;
  wideIntegers: WideIntegers;
  mixedNumbers: MixedNumbers;
  numberForms: NumberForms;
  yields: Yields;
}

export type Facts = Input & Findings;
export type Plan = Facts & Decisions;
