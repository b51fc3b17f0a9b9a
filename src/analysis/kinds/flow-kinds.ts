// Follows the order of execution to narrow kinds. A variable that has been assigned or tested is known better
// until something can change it: after `if not name then return end`, `name` is not nil.

import type * as Lua from "../../syntax/ast.ts";
import { isMultiple, leftSpine, withoutParentheses } from "../../syntax/spine.ts";
import { bindingsOf, children, contains } from "../../syntax/walk.ts";
import type { Functions } from "../calls/functions.ts";
import { standardLoopOf } from "../calls/standard-loops.ts";
import { standardResults } from "../calls/standard-results.ts";
import type { Profile } from "../profile.ts";
import { functionAt, type Scopes, type Variable, variableOf } from "../scopes/scope-facts.ts";
import { ExpressionKinds, nil } from "./expression-kinds.ts";
import {
  integerBetween,
  isOnly,
  join,
  type Kind,
  kindOfTypes,
  narrow,
  nothing,
  sameKind,
  Type,
  unknown,
} from "./kind.ts";
import type { Kinds } from "./kinds.ts";

/** The variables that are known better at one place than they are everywhere. It is never changed in place. */
type Knowledge = ReadonlyMap<Variable, Kind>;
/** Nothing where control cannot come. */
type Path = Knowledge | undefined;
type Outcomes = [whenTrue: Knowledge, whenFalse: Knowledge];

const noKnowledge: Knowledge = new Map();
const falsy = Type.nil | Type.boolean;

const typesByName = new Map<string, number>([
  ["nil", Type.nil],
  ["boolean", Type.boolean],
  ["number", Type.number],
  ["string", Type.string],
  ["table", Type.table],
  ["function", Type.function],
]);

interface Known {
  dialect: { hasIntegers: boolean; edition: number };
  profile: Profile;
  scopes: Scopes;
  functions: Functions;
  kinds: Kinds;
  isOpen(variable: Variable): boolean;
}

function isLogical(node: Lua.Expression): boolean {
  return node.type === "Binary" && (node.operator === "and" || node.operator === "or");
}

function keep(knowledge: Knowledge, holds: (variable: Variable) => boolean): Knowledge {
  for (const variable of knowledge.keys())
    if (!holds(variable)) return new Map([...knowledge].filter(([other]) => holds(other)));
  return knowledge;
}

/** What still holds wherever control may be within a loop, or within a block that has labels. */
function throughout(knowledge: Knowledge, span: Lua.Span): Knowledge {
  return keep(knowledge, ({ writes }) => !writes.some((write) => contains(span, write)));
}

function merge<Either extends Path>(left: Either, right: Either): Either {
  if (left === undefined || right === undefined || left === right) return left ?? right;
  const merged = new Map<Variable, Kind>();
  for (const [variable, kind] of left) {
    const other = right.get(variable);
    if (other) merged.set(variable, other === kind ? kind : join(kind, other));
  }
  return merged as Knowledge as Either;
}

export class FlowKinds extends ExpressionKinds {
  /** The reads that know more than their variable's own kind says. */
  readonly narrowed = new Map<Lua.Name, Kind>();
  private readonly known: Known;
  /** Of the variables that are never assigned again, and so keep the kind of their first value. */
  private readonly settled: Kind[] = [];
  private readonly followed: boolean[] = [];
  /** What each function that has been passed gives as its first result. */
  private readonly results = new Map<Lua.Node, Kind>();
  private returned = nothing;

  constructor(known: Known) {
    super(known.dialect.hasIntegers);
    this.known = known;
    this.block(known.scopes.chunk.node.body, noKnowledge);
  }

  protected ofName(node: Lua.Name): Kind {
    const variable = variableOf(this.known.scopes, node);
    return variable ? (this.narrowed.get(node) ?? this.anywhere(variable)) : unknown;
  }

  protected ofCall(node: Lua.Call): Kind {
    const { functions, profile } = this.known;
    const callee = functions.calleeOf(node)?.node;
    if (callee === undefined)
      return standardResults.get(profile.standardFunctionAt?.(node.callee)) ?? unknown;
    // Inside the function, its result is not known yet.
    return (!contains(callee, node) && functions.givesOne(node) && this.results.get(callee)) || unknown;
  }

  override of(node: Lua.Expression): Kind {
    const isStandard = node.type !== "Call" && this.known.profile.standardFunctionAt?.(node) !== undefined;
    return isStandard ? kindOfTypes(Type.function) : super.of(node);
  }

  /** Of a key of `ipairs`. */
  private get position(): Kind {
    return this.known.dialect.hasIntegers ? integerBetween(1, 2 ** 51) : kindOfTypes(Type.float);
  }

  private anywhere(variable: Variable): Kind {
    return this.settled[variable.index] ?? this.known.kinds.ofVariable(variable);
  }

  /** Whether only the statements of its own function can change it. */
  private isFollowed(variable: Variable): boolean {
    const { scopes, isOpen } = this.known;
    const { captured, writes, owner, index } = variable;
    this.followed[index] ??=
      !isOpen(variable) && (!captured || writes.every(({ start }) => functionAt(scopes, start) === owner));
    return this.followed[index];
  }

  private record(knowledge: Knowledge, variable: Variable, kind: Kind): Knowledge {
    if (!this.isFollowed(variable)) return knowledge;
    if (!sameKind(kind, this.anywhere(variable))) return new Map(knowledge).set(variable, kind);
    return keep(knowledge, (other) => other !== variable);
  }

  /** Learns that an expression, if it is a variable, has one of these types. */
  private assume(knowledge: Knowledge, node: Lua.Expression, types: number): Knowledge {
    const variable = variableOf(this.known.scopes, withoutParentheses(node));
    if (variable === undefined) return knowledge;
    const kind = knowledge.get(variable) ?? this.anywhere(variable);
    return this.record(knowledge, variable, narrow(kind, kindOfTypes(types)));
  }

  private assign(knowledge: Knowledge, target: Lua.Expression, value: Kind): Knowledge {
    const variable = variableOf(this.known.scopes, target);
    if (variable === undefined || !this.isFollowed(variable)) return knowledge;
    const kind = narrow(this.known.kinds.ofVariable(variable), value);
    if (variable.writes.length > 0) return this.record(knowledge, variable, kind);
    this.settled[variable.index] = kind;
    return knowledge;
  }

  private block(block: Lua.Block, start: Knowledge, condition?: Lua.Expression): Path {
    let path: Path = start;
    for (const node of block.statements)
      path = node.type === "Label" ? throughout(start, block) : this.statement(node, path ?? noKnowledge);
    if (condition) this.expression(condition, path ?? noKnowledge);
    return path && keep(path, ({ declaration }) => !declaration || !contains(block, declaration));
  }

  private statement(node: Lua.Statement, knowledge: Knowledge): Path {
    switch (node.type) {
      case "Do":
        return this.block(node.body, knowledge);
      case "If":
        return this.branches(node, knowledge);
      case "While":
      case "Repeat":
      case "NumericFor":
      case "GenericFor":
        return this.loop(node, knowledge);
      case "Return":
        for (const value of node.values) this.expression(value, knowledge);
        this.returned = join(this.returned, node.values[0] ? this.of(node.values[0]) : nil);
        return undefined;
      case "Break":
      case "Goto":
        return undefined;
      case "CallStatement":
        this.expression(node.call, knowledge);
        return this.calls(node.call, "error") ? undefined : knowledge;
      default:
        return this.bindings(node, knowledge);
    }
  }

  private bindings(node: Lua.Statement, before: Knowledge): Knowledge {
    const [targets, values] = bindingsOf(node);
    for (const target of targets) if (target.type === "Index") this.expression(target, before);
    for (const value of values) this.expression(value, before);
    const missing = isMultiple(values.at(-1)) ? unknown : nil;
    return targets.reduceRight(
      (knowledge, target, index) =>
        this.assign(knowledge, target, index < values.length ? this.of(values[index]) : missing),
      before,
    );
  }

  private branches({ clauses, otherwise }: Lua.If, start: Knowledge): Path {
    let untaken = start;
    let end: Path;
    for (const { condition, body } of clauses) {
      const [whenTrue, whenFalse] = this.expression(condition, untaken, true);
      end = merge(end, this.block(body, whenTrue));
      untaken = whenFalse;
    }
    return merge(end, otherwise ? this.block(otherwise, untaken) : untaken);
  }

  private loop(node: Lua.While | Lua.Repeat | Lua.NumericFor | Lua.GenericFor, before: Knowledge): Path {
    const always = throughout(before, node);
    if (node.type === "Repeat") {
      this.block(node.body, always, node.condition);
    } else if (node.type === "While") {
      this.block(node.body, this.expression(node.condition, always, true)[0]);
    } else if (node.type === "GenericFor") {
      for (const value of node.values) this.expression(value, before);
      const counts = standardLoopOf(node, this.known)?.over === "items";
      const [key] = node.names;
      this.block(
        node.body,
        counts ? this.assign(always, key, this.position) : this.assume(always, key, ~Type.nil),
      );
    } else {
      for (const value of [node.from, node.to, node.step]) if (value) this.expression(value, before);
      this.block(node.body, this.assign(always, node.name, this.ofCounter(node)));
    }
    return always;
  }

  /** Notes what is known at each read. For a test, gives what the value's truth would teach. */
  private expression(root: Lua.Expression, knowledge: Knowledge, isTest = false): Outcomes {
    const neutral: Outcomes = [knowledge, knowledge];
    let outcomes = neutral;
    const spine = leftSpine(root);
    const teaches = isTest || spine.some(isLogical);
    for (const node of spine) {
      if (node.type === "Name") outcomes = this.read(node, knowledge, teaches) ?? neutral;
      else if (node.type === "Binary") outcomes = this.binary(node, knowledge, outcomes);
      else if (node.type === "Unary" && node.operator === "not") outcomes = [outcomes[1], outcomes[0]];
      else if (node.type !== "Parenthesized") {
        this.operands(node, knowledge);
        outcomes = neutral;
      }
    }
    return outcomes;
  }

  /** All but the left one. */
  private operands(node: Lua.Expression, knowledge: Knowledge): void {
    if (node.type === "Function") this.function(node, knowledge);
    else if (node.type === "Index") this.expression(node.key, knowledge);
    else if (node.type === "Call" || node.type === "MethodCall")
      for (const argument of node.arguments) this.expression(argument, knowledge);
    else if (node.type === "Table")
      for (const part of node.fields.flatMap(children)) this.expression(part as Lua.Expression, knowledge);
  }

  private function(node: Lua.FunctionExpression, outside: Knowledge): void {
    const outerReturned = this.returned;
    this.returned = nothing;
    this.block(
      node.body,
      keep(outside, ({ writes }) => writes.length === 0),
    );
    if (this.returned.types !== 0) this.results.set(node, { ...this.returned, loose: false });
    this.returned = outerReturned;
  }

  private read(node: Lua.Name, knowledge: Knowledge, teaches: boolean): Outcomes | undefined {
    const variable = variableOf(this.known.scopes, node);
    const kind = variable && knowledge.get(variable);
    if (kind) this.narrowed.set(node, kind);
    if (!teaches) return undefined;
    return [this.assume(knowledge, node, ~Type.nil), this.assume(knowledge, node, falsy)];
  }

  private binary(node: Lua.Binary, knowledge: Knowledge, left: Outcomes): Outcomes {
    const { operator } = node;
    if (operator === "and") {
      const right = this.expression(node.right, left[0], true);
      return [right[0], merge(left[1], right[1])];
    }
    if (operator === "or") {
      const right = this.expression(node.right, left[1], true);
      return [merge(left[0], right[0]), right[1]];
    }
    this.expression(node.right, knowledge);
    if (operator !== "==" && operator !== "~=") return [knowledge, knowledge];
    const [equal, unequal] = this.equality(node, knowledge);
    return operator === "==" ? [equal, unequal] : [unequal, equal];
  }

  private equality({ left, right }: Lua.Binary, knowledge: Knowledge): Outcomes {
    const [subject, other] = left.type === "String" || left.type === "Nil" ? [right, left] : [left, right];
    const either = (node: Lua.Expression, types: number): Outcomes => [
      this.assume(knowledge, node, types),
      this.assume(knowledge, node, ~types),
    ];
    if (other.type === "Nil") return either(subject, Type.nil);
    const types = other.type === "String" ? typesByName.get(other.value) : undefined;
    if (types && this.calls(subject, "type") && subject.arguments.length > 0)
      return either(subject.arguments[0], types);
    const isText = isOnly(this.of(other), Type.string);
    return [isText ? this.assume(knowledge, subject, Type.string) : knowledge, knowledge];
  }

  private calls(node: Lua.Expression, name: string): node is Lua.Call {
    return node.type === "Call" && this.known.profile.standardFunctionAt?.(node.callee) === name;
  }
}
