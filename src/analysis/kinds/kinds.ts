// Finds the kind that each variable has at all times, by joining all that is ever assigned to it.

import type * as Lua from "../../syntax/ast.ts";
import type { Dialect } from "../../syntax/dialect.ts";
import { isMultiple } from "../../syntax/spine.ts";
import { bindingsOf } from "../../syntax/walk.ts";
import type { Scopes, Variable } from "../scopes/scope-facts.ts";
import { variableOf } from "../scopes/scope-facts.ts";
import { countingRange, ExpressionKinds, nil, smallStep, table } from "./expression-kinds.ts";
import {
  constantOf,
  integerBetween,
  isSafeInteger,
  join,
  type Kind,
  kindOfTypes,
  nothing,
  sameKind,
  Type,
  unknown,
} from "./kind.ts";

/** Bounds that still move after this many rounds become infinite, and later the whole kind unknown. */
const roundsForBounds = 3;
const roundsForTypes = 12;

/** One way in which a variable gets a value: from an expression, from its loop, or a fixed kind. */
interface Flow {
  variable: Variable;
  value: Lua.Expression | Lua.NumericFor | undefined;
  fixed: Kind;
}

interface KindOptions {
  /** Whether the chunk's `_ENV` starts as a table. */
  environmentIsTable: boolean;
  /** Whether something other than the source, such as the debug library, can change a variable. */
  isOpen(variable: Variable): boolean;
}

export class Kinds extends ExpressionKinds {
  private readonly scopes: Scopes;
  private readonly options: KindOptions;
  private readonly variables: Kind[];
  /** Variables that something other than counting can bring near the end of the counting range. */
  private readonly startsFarOut = new Set<Variable>();
  private flows: Flow[] = [];
  /** The variables whose kinds may yet change, and whether one has been read. Other flows need one round only. */
  private readonly unsettled: Uint8Array;
  private hasReadUnsettled = false;

  constructor(scopes: Scopes, dialect: Dialect, options: KindOptions) {
    super(dialect.hasIntegers);
    this.scopes = scopes;
    this.options = options;
    this.variables = new Array(scopes.variableCount).fill(nothing);
    this.unsettled = new Uint8Array(scopes.variableCount);
    this.flow(scopes.environment, undefined, options.environmentIsTable ? table : unknown);
    for (const statement of scopes.statements) this.collect(statement);
    for (let round = 1; this.propagate(round); round++);
  }

  ofVariable(variable: Variable): Kind {
    const { role, index } = variable;
    if (role === "parameter" || role === "iterated" || role === "arg" || this.options.isOpen(variable))
      return unknown;
    const kind = this.variables[index];
    if (this.unsettled[index] === 1 && (kind.types !== Type.any || kind.loose)) this.hasReadUnsettled = true;
    return kind;
  }

  protected ofName(node: Lua.Name): Kind {
    const variable = variableOf(this.scopes, node);
    return variable ? this.ofVariable(variable) : unknown;
  }

  protected ofCall(): Kind {
    return unknown;
  }

  private flow(variable: Variable | undefined, value: Flow["value"], fixed = nothing): void {
    if (variable === undefined) return;
    this.flows.push({ variable, value, fixed });
    if (variable.writes.length > 0) this.unsettled[variable.index] = 1;
  }

  private collect(node: Lua.Statement): void {
    if (node.type === "NumericFor") this.flow(variableOf(this.scopes, node.name), node);
    const [targets, values] = bindingsOf(node);
    for (let index = 0; index < targets.length; index++) {
      const variable = variableOf(this.scopes, targets[index]);
      if (index < values.length) this.flow(variable, values[index]);
      else this.flow(variable, undefined, isMultiple(values.at(-1)) ? unknown : nil);
    }
  }

  private ofFlow({ variable, value, fixed }: Flow): Kind {
    if (value === undefined) return fixed;
    if (value.type === "NumericFor") return this.ofCounter(value);
    return this.ofCounting(variable, value) ?? this.ofAssigned(variable, value);
  }

  /** `n = n + 1` would widen its own bounds for ever, so it gets the counting range at once. */
  private ofCounting(variable: Variable, value: Lua.Expression): Kind | undefined {
    if (value.type !== "Binary" || variableOf(this.scopes, value.left) !== variable) return undefined;
    const step = constantOf(this.of(value.right));
    const kind = this.ofVariable(variable);
    if (step === undefined || Math.abs(step) > smallStep || !isSafeInteger(kind)) return undefined;
    if (value.operator !== "+" && value.operator !== "-") return undefined;
    if (variable.role === "counter" || this.startsFarOut.has(variable)) return undefined;
    const rises = (value.operator === "+") === step > 0;
    return rises ? integerBetween(kind.min, countingRange) : integerBetween(-countingRange, kind.max);
  }

  private ofAssigned(variable: Variable, value: Lua.Expression): Kind {
    const kind = this.of(value);
    if (kind.min < -countingRange / 2 || kind.max > countingRange / 2) this.startsFarOut.add(variable);
    return kind;
  }

  private propagate(round: number): boolean {
    this.expressions = new Map();
    const farOut = this.startsFarOut.size;
    let changed = false;
    this.flows = this.flows.filter((flow) => {
      const { index } = flow.variable;
      this.hasReadUnsettled = false;
      if (this.widen(index, this.ofFlow(flow), round)) changed = true;
      if (this.hasReadUnsettled) this.unsettled[index] = 1;
      return this.hasReadUnsettled;
    });
    if (round === roundsForTypes)
      for (const { variable } of this.flows) this.variables[variable.index] = unknown;
    return changed || farOut < this.startsFarOut.size || round === roundsForTypes;
  }

  /** Gives whether the variable's kind has changed. */
  private widen(index: number, assigned: Kind, round: number): boolean {
    const before = this.variables[index];
    const after = join(before, assigned);
    if (sameKind(before, after)) return false;
    const keepsMoving = round > roundsForBounds && (after.min < before.min || after.max > before.max);
    this.variables[index] = keepsMoving ? kindOfTypes(after.types, after.loose) : after;
    return true;
  }
}
