// Finds the kind of every variable and expression, by joining all that is ever assigned to each variable.

import type * as Lua from "../syntax/ast.ts";
import type { Dialect } from "../syntax/dialect.ts";
import { isMultiple, leftOperand } from "../syntax/spine.ts";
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
import type { Scopes, Variable } from "./scope-facts.ts";
import { variableOf } from "./scope-facts.ts";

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
const fixedKinds: Partial<Record<Lua.Expression["type"], Kind>> = {
  Nil: nil,
  Boolean: kindOfTypes(Type.boolean),
  String: kindOfTypes(Type.string),
  Table: kindOfTypes(Type.table),
  Function: kindOfTypes(Type.function),
};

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
  private readonly variables = new Map<Variable, Kind>();
  private expressions = new Map<Lua.Expression, Kind>();
  /** Variables that something other than counting can bring near the end of the counting range. */
  private readonly startsFarOut = new Set<Variable>();
  private readonly flows: [Variable, () => Kind][] = [];

  constructor(scopes: Scopes, dialect: Dialect, options: KindOptions) {
    this.scopes = scopes;
    this.hasIntegers = dialect.hasIntegers;
    this.options = options;
    if (options.environmentIsTable) this.flow(scopes.environment, () => kindOfTypes(Type.table));
    else this.flow(scopes.environment, () => unknown);
    for (const statement of scopes.statements) this.collect(statement);
    for (let round = 1; this.propagate(round); round++);
  }

  ofVariable(variable: Variable): Kind {
    const { role } = variable;
    if (role === "parameter" || role === "iterated" || role === "arg" || this.options.isOpen(variable))
      return unknown;
    return this.variables.get(variable) ?? nothing;
  }

  of(node: Lua.Expression): Kind {
    switch (node.type) {
      case "Integer":
        return integerBetween(Number(node.value), Number(node.value));
      case "Float":
        return kindOfTypes(Type.float, this.hasIntegers);
      case "Name": {
        const variable = variableOf(this.scopes, node);
        return variable ? this.ofVariable(variable) : unknown;
      }
      case "Parenthesized":
        return this.of(node.expression);
      case "Binary":
      case "Unary":
        return this.expressions.get(node) ?? this.ofOperators(node);
      default:
        return fixedKinds[node.type] ?? unknown;
    }
  }

  /** The kind of a numeric loop's own counter, which the body cannot change. */
  ofCounter({ from, to, step }: Lua.NumericFor): Kind {
    if (!this.hasIntegers) return kindOfTypes(Type.float);
    const start = this.of(from);
    const limit = this.of(to);
    const stride = step ? this.of(step) : integerBetween(1, 1);
    if (start.types === 0 || stride.types === 0 || limit.types === 0) return nothing;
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

  private flow(variable: Variable | undefined, kind: () => Kind): void {
    if (variable) this.flows.push([variable, kind]);
  }

  private collect(node: Lua.Node): undefined {
    if (node.type === "Local") this.assign(node.names, node.values);
    else if (node.type === "Assignment") this.assign(node.targets, node.values);
    else if (node.type === "LocalFunction") this.assign([node.name], [node.value]);
    else if (node.type === "FunctionStatement") this.assign([node.target], [node.value]);
    else if (node.type === "NumericFor")
      this.flow(variableOf(this.scopes, node.name), () => this.ofCounter(node));
  }

  private assign(targets: Lua.Expression[], values: Lua.Expression[]): void {
    targets.forEach((target, index) => {
      const variable = variableOf(this.scopes, target);
      const value = values[index];
      if (!variable) return;
      if (value)
        this.flow(variable, () => this.ofCounting(variable, value) ?? this.ofAssigned(variable, value));
      else this.flow(variable, () => (isMultiple(values.at(-1)) ? unknown : nil));
    });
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
    for (const [variable, source] of this.flows) {
      const before = this.variables.get(variable) ?? nothing;
      let after = join(before, source());
      if (sameKind(before, after)) continue;
      if (round > roundsForBounds && (after.min < before.min || after.max > before.max)) {
        after = kindOfTypes(after.types, after.loose);
      }
      this.variables.set(variable, after);
      changed = true;
    }
    if (round === roundsForTypes) for (const [variable] of this.flows) this.variables.set(variable, unknown);
    return changed || farOut < this.startsFarOut.size || round === roundsForTypes;
  }
}
