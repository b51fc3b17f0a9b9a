// What the lowering of one chunk reads, and what it collects on the way.

import { siteSeparator, siteStride } from "../../runtime/calls/sites.ts";
import type * as runtime from "../../runtime/helpers.ts";
import type { Plan } from "../analysis/facts.ts";
import type { Profile } from "../analysis/profile.ts";
import type { FunctionScope, Variable } from "../analysis/scopes/scope-facts.ts";
import { variableOf } from "../analysis/scopes/scope-facts.ts";
import type * as Lua from "../syntax/ast.ts";
import * as js from "./javascript/builders.ts";
import { Names } from "./javascript/names.ts";

export type Helper = keyof typeof runtime;

const base = js.id("$base");

export class ChunkContext {
  readonly facts: Plan;
  readonly profile: Profile;
  readonly names: Names;
  readonly helpers = new Map<Helper, js.Identifier>();
  /** Shapes, lookups and constants, which go in front of the main function. */
  readonly declarations: js.Statement[] = [];
  /** The index of each site's description. */
  readonly sites = new Map<string, number>();
  readonly functionIndices = new Map<FunctionScope, number>();
  /** A twin shares the code of the functions inside it with the plain body. */
  readonly lowered = new Map<FunctionScope, js.Expression>();
  /** What an anonymous function is assigned to, for profiles and stacks. */
  readonly suggestedNames = new Map<Lua.Node, { name: string; start: number }>();
  private readonly hoisted = new Map<string, js.Identifier>();
  private readonly temporaries: js.Identifier[] = [];

  constructor(facts: Plan) {
    this.facts = facts;
    this.profile = facts.profile;
    this.names = new Names(facts.scopes.variableCount);
    for (const scope of [facts.scopes.chunk, ...facts.scopes.functions.values()]) {
      if (!this.functionIndices.has(scope)) this.functionIndices.set(scope, this.functionIndices.size);
    }
  }

  helper(name: Helper): js.Identifier {
    let identifier = this.helpers.get(name);
    if (identifier === undefined) {
      identifier = js.id(`$${name}`);
      this.helpers.set(name, identifier);
    }
    return identifier;
  }

  /** `$0` holds what a call that may yield has returned, and the others hold operands. */
  temporary(index: number): js.Identifier {
    for (let next = this.temporaries.length; next <= index; next++) this.temporaries.push(js.id(`$${next}`));
    return this.temporaries[index];
  }

  variableOf(node: Lua.Expression): Variable | undefined {
    return variableOf(this.facts.scopes, node);
  }

  suggestName(value: Lua.Expression, name: string, { start }: Lua.Span): void {
    if (value.type === "Function") this.suggestedNames.set(value, { name, start });
  }

  /** The distance of a site from the chunk's first. Equal descriptions share a site. */
  siteOffset(scope: FunctionScope, place: number | string, operation: string, operands: string[]): number {
    let description = place + siteSeparator + this.functionIndices.get(scope) + siteSeparator + operation;
    for (const operand of operands) description += siteSeparator + operand;
    let index = this.sites.get(description);
    if (index === undefined) {
      index = this.sites.size;
      this.sites.set(description, index);
    }
    return index * siteStride;
  }

  siteCode(offset: number): js.Expression {
    const { siteBase } = this.profile;
    return siteBase === undefined ? this.siteAt(js.number(offset)) : js.number(siteBase + offset);
  }

  /** For an offset that the code works out. */
  siteAt(offset: js.Expression): js.Expression {
    const { siteBase } = this.profile;
    return js.binary(siteBase === undefined ? base : js.number(siteBase), "+", offset);
  }

  /** Declares something in front of the main function, once for each key. The hint starts with `$`, or is all of a name with `$$`. */
  hoist(key: string, hint: string, declare: (name: js.Identifier) => js.Statement): js.Identifier {
    let name = this.hoisted.get(key);
    if (name === undefined) {
      name = js.id(hint.startsWith("$$") ? hint : this.names.fresh(hint));
      this.hoisted.set(key, name);
      this.declarations.push(declare(name));
    }
    return name;
  }
}
