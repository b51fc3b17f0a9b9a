// Decides how much of a chunk the debug library must be able to reach, from what the chunk and its program ask.

import { type Reflection, reflections } from "../../../runtime/calls/sites.ts";
import * as uses from "../../../runtime/uses.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Dialect } from "../../syntax/dialect.ts";
import type { Words } from "../capabilities/words.ts";
import type { Profile } from "../profile.ts";
import { type FunctionScope, functionAt, type Scopes, type Variable } from "../scopes/scope-facts.ts";
import { Callers } from "./callers.ts";
import { Demands, reflectingWords } from "./demands.ts";
import { type Depths, FarLevels } from "./far-levels.ts";
import { Trace } from "./trace.ts";

/** What a chunk asks of the others. Only a build can grant all of it. */
export interface Requests {
  ofAll: ReadonlyMap<Reflection, Lua.Span>;
  /** The names of the functions that read the frames of their callers. */
  inspectors: ReadonlyMap<string, Lua.Span>;
  depths: Depths;
}

export interface ReflectionFacts {
  strength: Reflection | undefined;
  /** Whether any variable may live in a cell. */
  usesCells: boolean;
  /** Whether a variable lives in a cell. */
  isCell(variable: Variable): boolean;
  /** Only in a chunk that keeps its frames. */
  trace: Trace | undefined;
  mayDump: boolean;
  /** Whether it has a `getfenv` or `setfenv` of its own: see environment-search.ts. */
  seeksEnvironment: boolean;
  /** The functions that take one more site: see checkers.ts. */
  checkers: ReadonlySet<FunctionScope>;
  /** The functions that record who has called them: see far-levels.ts. */
  recorders: ReadonlySet<FunctionScope>;
  /** Whether it asks about a level that only such a record can show. */
  seesFar: boolean;
  requests: Requests;
}

interface Known {
  scopes: Scopes;
  dialect: Dialect;
  profile: Profile;
  words: Words;
  finalization: { shared: ReadonlySet<Variable> };
}

export function strongest(...wanted: (Reflection | undefined)[]): Reflection | undefined {
  return reflections.findLast((one) => wanted.includes(one));
}

/** `blamers` are the checkers that cannot be passed a site. */
function findFarLevels({ scopes, profile }: Known, demands: Demands, blamers: FunctionScope[]) {
  if (demands.farLevels.length + blamers.length + (profile.farCallees?.size ?? 0) === 0) return undefined;
  const far = new FarLevels(new Callers(scopes));
  for (const [call, level] of demands.farLevels) {
    const scope = functionAt(scopes, call.start);
    if (level === 2) far.askOfTailCallers(scope, !profile.debug);
    else far.recorders.add(scope);
    far.askOfCallers(scope, level - 2);
  }
  for (const scope of blamers) far.askOfCallers(scope, 1);
  for (const [name, depth] of profile.farCallees ?? []) far.askByName(name, depth);
  return far;
}

function findInspectors(scopes: Scopes, { ofCallers }: Demands): Requests["inspectors"] {
  const callers = ofCallers.length > 0 ? new Callers(scopes) : undefined;
  const named = ofCallers.flatMap((place) => {
    const scope = functionAt(scopes, place.start);
    const names = [...((scope.parent && callers?.namesOf(scope)) ?? [])];
    // The level that a shim is given shows at each call of it.
    return names.some((name) => /^[gs]etfenv$/.test(name)) ? [] : names.map((name) => [name, place] as const);
  });
  return new Map(named);
}

export function analyseReflection(known: Known): ReflectionFacts {
  const { scopes, dialect, profile, words } = known;
  const { isModule } = profile;
  const { shared } = known.finalization;
  const isWorthLooking = isModule || reflectingWords.some((word) => words.has(word));
  const demands = isWorthLooking ? new Demands(scopes, dialect, isModule) : undefined;
  // Otherwise the debug library would go on showing the environment that the chunk was loaded with.
  const own = !isModule && scopes.environment.writes.length > 0 ? "environment" : undefined;
  const wanted = strongest(profile.reflection, own, ...(demands?.own ?? []));
  const checkers = [...(demands?.checkers ?? [])];
  const passesSites = !wanted && !profile.debug && !checkers.some(([, variable]) => shared.has(variable));
  const blamers = checkers.map(([scope]) => scope);
  const far =
    uses.toolchain && demands ? findFarLevels(known, demands, passesSites ? [] : blamers) : undefined;
  const strength = far?.crossesLibrary ? "frames" : wanted;
  const hasOtherCells = shared.size > 0;
  const isCell = (variable: Variable) => {
    if (hasOtherCells && shared.has(variable)) return true;
    if (strength === undefined || variable.folded) return false;
    if (variable === scopes.environment) return dialect.hasEnvironmentVariable;
    // A chunk may declare an `_ENV` of its own, which a shim has to find too.
    if (strength === "environment") return variable.captured && variable.name === "_ENV";
    return strength === "frames" || variable.captured;
  };
  const keepsFrames = strength === "frames";
  return {
    strength,
    usesCells: hasOtherCells || strength !== undefined,
    isCell,
    trace: keepsFrames ? new Trace(scopes, dialect) : undefined,
    mayDump: demands?.mayDump ?? false,
    seeksEnvironment: demands?.seeksEnvironment === true && dialect.hasEnvironmentVariable,
    checkers: new Set(passesSites && !keepsFrames ? blamers : []),
    recorders: new Set(keepsFrames ? [] : far?.recorders),
    seesFar: far !== undefined && far.depths.size + far.recorders.size > 0,
    requests: {
      ofAll: demands?.ofAll ?? new Map(),
      inspectors: uses.toolchain && demands && isModule ? findInspectors(scopes, demands) : new Map(),
      depths: far?.depths ?? new Map(),
    },
  };
}
