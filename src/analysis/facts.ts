// Runs every analysis. Lowering reads the facts and works nothing out for itself.

import type * as Lua from "../syntax/ast.ts";
import type { Dialect } from "../syntax/dialect.ts";
import { LineIndex } from "../syntax/source.ts";
import { Functions } from "./calls/functions.ts";
import { findProtectedCalls, noProtectedCalls, type ProtectedCalls } from "./calls/protected-calls.ts";
import { MemoryUse } from "./capabilities/memory.ts";
import { Guesses } from "./kinds/guesses.ts";
import { Kinds } from "./kinds/kinds.ts";
import { MixedNumbers } from "./kinds/mixed-numbers.ts";
import { WideIntegers } from "./kinds/wide-integers.ts";
import { Finalization } from "./reflection/finalization.ts";
import { analyseReflection, type ReflectionFacts, type ReflectionOptions } from "./reflection/reflection.ts";
import { ClosureReuse } from "./scopes/closure-reuse.ts";
import { gotosByLabel } from "./scopes/jumps.ts";
import type { Scopes, Variable } from "./scopes/scope-facts.ts";
import { analyseScopes } from "./scopes/scopes.ts";

export interface Facts {
  chunk: Lua.Chunk;
  dialect: Dialect;
  lines: LineIndex;
  scopes: Scopes;
  kinds: Kinds;
  functions: Functions;
  guesses: Guesses;
  protectedCalls: ProtectedCalls;
  wideIntegers: WideIntegers;
  mixedNumbers: MixedNumbers;
  /** Whether a local is kept in several JavaScript variables, for either of the two above. */
  isSplit(variable: Variable): boolean;
  memory: MemoryUse;
  finalization: Finalization;
  reuse: ClosureReuse;
  gotos: Map<Lua.Label, Lua.Goto[]>;
  /** Whether something other than the source, such as the debug library, can change a variable. */
  isOpen(variable: Variable): boolean;
  isDebugged: boolean;
  reflection: ReflectionFacts;
}

interface AnalysisOptions extends ReflectionOptions {
  /** False when `load` is given another value for `_ENV`. */
  environmentIsTable: boolean;
}

function isPlainLocal({ role, captured, attribute, name }: Variable): boolean {
  return role === "local" && !captured && attribute === undefined && name !== "_ENV";
}

export function analyse(
  chunk: Lua.Chunk,
  dialect: Dialect,
  { environmentIsTable, debug = false, ...options }: AnalysisOptions,
): Facts {
  const scopes = analyseScopes(chunk, dialect);
  const finalization = new Finalization(chunk, scopes, debug);
  const reflection = analyseReflection(chunk, scopes, dialect, { ...options, debug }, finalization.shared);
  const isOpen = debug ? () => true : reflection.isCell;
  const kinds = new Kinds(scopes, dialect, { environmentIsTable, isOpen });
  const functions = new Functions(scopes, isOpen);
  const { hasIntegers } = dialect;
  const maySplit = (variable: Variable) =>
    isPlainLocal(variable) && !reflection.trace && !isOpen(variable) && !kinds.ofVariable(variable).loose;
  const wideIntegers = new WideIntegers(scopes, kinds, { hasIntegers, isOpen, maySplit });
  const mixedNumbers = new MixedNumbers(
    scopes,
    kinds,
    (variable) => maySplit(variable) && !wideIntegers.isSplit(variable),
    hasIntegers && [...scopes.functions.values()].some((scope) => functions.of(scope).mentionsFloats),
  );
  return {
    chunk,
    dialect,
    lines: new LineIndex(chunk.source),
    scopes,
    kinds,
    functions,
    guesses: new Guesses(scopes),
    protectedCalls: debug || reflection.usesCells ? noProtectedCalls : findProtectedCalls(scopes, functions),
    wideIntegers,
    mixedNumbers,
    isSplit: (variable) => wideIntegers.isSplit(variable) || mixedNumbers.isSplit(variable),
    memory: new MemoryUse(chunk, scopes),
    finalization,
    reuse: new ClosureReuse(scopes, dialect),
    gotos: gotosByLabel(scopes),
    isOpen,
    isDebugged: debug,
    reflection,
  };
}
