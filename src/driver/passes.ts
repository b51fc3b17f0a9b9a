// The compiler's passes, in order. Each sees what those above it have found. `moonlift passes` prints it all.

import { Functions } from "../analysis/calls/functions.ts";
import { findProtectedCalls, noProtectedCalls } from "../analysis/calls/protected-calls.ts";
import { Yields } from "../analysis/calls/yields.ts";
import { MemoryUse } from "../analysis/capabilities/memory.ts";
import { findWords } from "../analysis/capabilities/words.ts";
import type { Decisions, Facts, Findings, Plan } from "../analysis/facts.ts";
import { findFamilies } from "../analysis/kinds/families.ts";
import { FlowKinds } from "../analysis/kinds/flow-kinds.ts";
import { Guesses } from "../analysis/kinds/guesses.ts";
import { Heat } from "../analysis/kinds/heat.ts";
import { Kinds } from "../analysis/kinds/kinds.ts";
import { findReceivers } from "../analysis/kinds/receivers.ts";
import { MixedNumbers } from "../analysis/numbers/mixed-numbers.ts";
import { NumberForms } from "../analysis/numbers/number-forms.ts";
import { WideIntegers } from "../analysis/numbers/wide-integers.ts";
import { Finalization } from "../analysis/reflection/finalization.ts";
import { analyseReflection } from "../analysis/reflection/reflection.ts";
import { Chains } from "../analysis/scopes/chains.ts";
import { ClosureReuse } from "../analysis/scopes/closure-reuse.ts";
import { gotosByLabel } from "../analysis/scopes/jumps.ts";
import { analyseScopes } from "../analysis/scopes/scopes.ts";
import { LineIndex } from "../syntax/source.ts";

export type Passes<Known, Found> = { [Name in keyof Found]: (known: Known) => Found[Name] };

/** These read one chunk. A build runs them on every module before it examines the program as a whole. */
export const findingPasses: Passes<Facts, Findings> = {
  lines: ({ chunk }) => new LineIndex(chunk.source),
  scopes: ({ chunk, dialect }) => analyseScopes(chunk, dialect),
  gotos: ({ scopes }) => gotosByLabel(scopes),
  reuse: ({ scopes, dialect }) => new ClosureReuse(scopes, dialect),
  words: ({ chunk }) => findWords(chunk),
  memory: ({ chunk, scopes, words }) => new MemoryUse(chunk, scopes, words),
  finalization: ({ chunk, scopes, words }) => new Finalization(chunk, scopes, words),
  reflection: analyseReflection,
  isOpen: ({ profile, reflection }) => (profile.debug ? () => true : reflection.isCell),
  functions: ({ scopes, isOpen }) => new Functions(scopes, isOpen),
  protectedCalls: ({ scopes, functions, profile, reflection }) =>
    profile.debug || reflection.usesCells ? noProtectedCalls : findProtectedCalls(scopes, functions),
  kinds: ({ scopes, dialect, profile, isOpen }) =>
    new Kinds(scopes, dialect, { environmentIsTable: profile.environmentIsTable, isOpen }),
};

/** These decide what code to emit. */
export const decidingPasses: Passes<Plan, Decisions> = {
  heat: (plan) => new Heat(plan),
  chains: ({ chunk }) => new Chains(chunk),
  flow: (plan) => new FlowKinds(plan),
  receivers: findReceivers,
  guesses: (plan) => new Guesses(plan),
  families: ({ scopes }) => findFamilies(scopes),
  wideIntegers: (plan) => new WideIntegers(plan),
  mixedNumbers: (plan) => new MixedNumbers(plan),
  numberForms: (plan) => new NumberForms(plan),
  yields: (plan) => new Yields(plan),
};
