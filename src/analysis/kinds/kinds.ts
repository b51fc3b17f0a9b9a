// Finds the kind of every variable and expression, by joining all that is ever assigned to each variable.

import type * as Lua from "../../syntax/ast.ts";
import type { Dialect } from "../../syntax/dialect.ts";
import { isMultiple, leftOperand } from "../../syntax/spine.ts";
import { bindingsOf } from "../../syntax/walk.ts";
import type { Scopes, Variable } from "../scopes/scope-facts.ts";
import { variableOf } from "../scopes/scope-facts.ts";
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
import { binaryKind, unaryKind } from "./operator-kinds.ts";

/**
 * A counter that moves by at most `smallStep` is taken to stay within this distance of its start.
 * Leaving it would take over three days at a step a nanosecond.
 */
const countingRange = 2 ** 51;
const smallStep = 4;

/** Bounds that still move after this many rounds become infinite, and later the whole kind unknown. */
const roundsForBounds = 3;
const roundsForTypes = 12;

const nil = kindOfTypes(Type.nil);
const boolean = kindOfTypes(Type.boolean);
const string = kindOfTypes(Type.string);
const table = kindOfTypes(Type.table);
const closure = kindOfTypes(Type.function);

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

export class Kinds {
  private readonly scopes: Scopes;
  private readonly hasIntegers: boolean;
  private readonly options: KindOptions;
  private readonly float: Kind;
  private readonly variables: Kind[];
  private expressions = new Map<Lua.Expression, Kind>();
  /** Variables that something other than counting can bring near the end of the counting range. */
  private readonly startsFarOut = new Set<Variable>();
  private flows: Flow[] = [];
  /** The variables whose kinds may yet change, and whether one has been read. Other flows need one round only. */
  private readonly unsettled: Uint8Array;
  private hasReadUnsettled = false;

  constructor(scopes: Scopes, dialect: Dialect, options: KindOptions) {
    this.scopes = scopes;
    this.hasIntegers = dialect.hasIntegers;
    this.options = options;
    this.float = kindOfTypes(Type.float, dialect.hasIntegers);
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

  of(node: Lua.Expression): Kind {
    switch (node.type) {
      case "Name": {
        const variable = variableOf(this.scopes, node);
        return variable ? this.ofVariable(variable) : unknown;
      }
      case "String":
        return string;
      case "Integer": {
        const value = Number(node.value);
        return integerBetween(value, value);
      }
      case "Binary":
      case "Unary":
        return this.expressions.get(node) ?? this.ofOperators(node);
      case "Parenthesized":
        return this.of(node.expression);
      case "Nil":
        return nil;
      case "Boolean":
        return boolean;
      case "Float":
        return this.float;
      case "Table":
        return table;
      case "Function":
        return closure;
      default:
        return unknown;
    }
  }

  /** The kind of a numeric loop's own counter, which the body cannot change. */
  ofCounter({ from, to, step }: Lua.NumericFor): Kind {
    if (!this.hasIntegers) return kindOfTypes(Type.float);
    const start = this.of(from);
    const limit = this.of(to);
    const stride = step ? this.of(step) : integerBetween(1, 1);
    if (start.types === 0 || stride.types === 0 || limit.types === 0) return nothing;
    if (stride.types === Type.float || (start.types === Type.float && isSafeInteger(stride)))
      return this.float;
    if (start.types !== Type.integer || stride.types !== Type.integer) return kindOfTypes(Type.number);
    const by = constantOf(stride);
    if (!by || !isSafeInteger(start)) return kindOfTypes(Type.integer);
    const reach = Math.abs(by) <= smallStep ? countingRange : Infinity;
    const end = isSafeInteger(limit) ? limit : unknown;
    return by > 0
      ? integerBetween(start.min, Math.max(start.min, Math.min(end.max, start.max + reach)))
      : integerBetween(Math.min(start.max, Math.max(end.min, start.min - reach)), start.max);
  }

  private ofOperators(root: Lua.Binary | Lua.Unary): Kind {
    const pending: (Lua.Binary | Lua.Unary)[] = [];
    let node: Lua.Expression = root;
    while ((node.type === "Binary" || node.type === "Unary") && !this.expressions.has(node)) {
      pending.push(node);
      node = leftOperand(node) as Lua.Expression;
    }
    let kind = this.of(node);
    for (const operation of pending.reverse()) {
      kind =
        operation.type === "Unary"
          ? unaryKind(operation.operator, kind, this.hasIntegers)
          : binaryKind(operation.operator, kind, this.of(operation.right), this.hasIntegers);
      this.expressions.set(operation, kind);
    }
    return kind;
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
