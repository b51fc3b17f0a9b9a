// Trees of integer operators that are likely to need all 64 bits run on 32-bit halves, so that only the final
// value can be a bigint:
//
//     x >> 32 ~ y
//     $isInteger(x) && $isInteger(y) ? ($1 = $high(x), $2 = $low(x), $3 = $high(y), $4 = $low(y), $join(0 ^ $3, $1 ^ $4)) : …

import { constantOf, isSafeInteger, Type } from "../analysis/kind.ts";
import type { Variable } from "../analysis/scope-facts.ts";
import type * as Lua from "../syntax/ast.ts";
import { withoutParentheses } from "../syntax/spine.ts";
import * as js from "./builders.ts";
import type { Context } from "./context.ts";
import { Evaluation, isSimple, tight } from "./operands.ts";
import { joinTrees, lowerTree, operatorOf, type Tree } from "./operator-trees.ts";

/** Code for two signed 32-bit numbers, with no effects. */
interface Halves {
  high: js.Expression;
  low: js.Expression;
}

const bitwiseOperators: Partial<Record<Lua.BinaryOperator, "&" | "|" | "^">> = {
  "&": "&",
  "|": "|",
  "~": "^",
};
const zero = () => js.number(0);
const signed = (code: js.Expression) => js.binary(code, "|", zero());
const unsigned = (code: js.Expression) => js.binary(code, ">>>", zero());

/** The value of a literal, or of a variable that never holds anything else. */
function literalValue(context: Context, operand: Lua.Expression): bigint | undefined {
  const node = withoutParentheses(operand);
  const variable = context.chunk.variableOf(node);
  const source =
    variable?.writes.length === 0 && !context.chunk.facts.isOpen(variable) ? variable.initializer : node;
  return source?.type === "Integer" ? source.value : undefined;
}

class WidePlanner {
  operators = 0;
  hasBitwise = false;
  /** The tree's largest constant, or the weight of its longest shift. */
  magnitude = 0;
  readonly steps: Evaluation;
  private readonly context: Context;
  private readonly variables = new Map<Variable, Halves>();

  constructor(context: Context) {
    this.context = context;
    this.steps = new Evaluation(context);
  }

  plan(root: Lua.Expression, depth: number): Tree<Halves> | undefined {
    const node = operatorOf(this.context, root, depth);
    if (node === undefined || isSafeInteger(this.context.kind(node))) return undefined;
    const part = (operand: Lua.Expression, mayExpand = true) =>
      (mayExpand && this.plan(operand, depth + 1)) || this.leaf(operand);
    const map = (operand: Lua.Expression, apply: (value: Halves) => Halves): Tree<Halves> => {
      this.operators++;
      this.hasBitwise = true;
      const { leaves, build } = part(operand);
      return { leaves, build: () => apply(build()) };
    };
    if (node.type === "Unary") {
      if (node.operator !== "~") return undefined;
      return map(node.operand, ({ high, low }) => ({ high: js.unary("~", high), low: js.unary("~", low) }));
    }
    const { operator, left, right } = node;
    if (operator === "<<" || operator === ">>") {
      const count = isSimple(this.context, right) ? constantOf(this.context.kind(right)) : undefined;
      if (count === undefined || count < 1 || count > 63) return undefined;
      this.magnitude = Math.max(this.magnitude, 2 ** count);
      return map(left, (value) => this.shift(this.hold(value), operator, count));
    }
    if (!bitwiseOperators[operator] && operator !== "+" && operator !== "-" && operator !== "*")
      return undefined;
    this.operators++;
    this.hasBitwise ||= operator in bitwiseOperators;
    return joinTrees(
      this.context,
      (mayExpand) => part(left, mayExpand),
      part(right),
      (x, y) => this.combine(operator, x, y),
    );
  }

  private leaf(node: Lua.Expression): Tree<Halves> {
    const { context } = this;
    const value = literalValue(context, node);
    if (value !== undefined) {
      this.magnitude = Math.max(this.magnitude, Math.abs(Number(value)));
      const half = (bits: bigint) => js.number(Number(BigInt.asIntN(32, bits)));
      return { leaves: [], build: () => ({ high: half(value >> 32n), low: half(value) }) };
    }
    const build = () => {
      const variable = context.evaluated.has(node) ? undefined : context.chunk.variableOf(node);
      const split = () =>
        this.hold({
          high: context.helper("high", tight(context, node)),
          low: context.helper("low", tight(context, node)),
        });
      const halves = (variable && this.variables.get(variable)) ?? split();
      if (variable) this.variables.set(variable, halves);
      return halves;
    };
    return {
      leaves: [{ node, guard: context.kind(node).types === Type.integer ? undefined : "isInteger" }],
      build,
    };
  }

  /** Makes halves cheap to mention twice. */
  private hold({ high, low }: Halves): Halves {
    const cheap = (code: js.Expression) =>
      code.type === "Identifier" || code.type === "Literal" ? code : this.steps.hold(code);
    return { high: cheap(high), low: cheap(low) };
  }

  private shift({ high, low }: Halves, operator: "<<" | ">>", count: number): Halves {
    const by = (code: js.Expression, direction: "<<" | ">>>", bits: number) =>
      bits === 0 ? code : js.binary(code, direction, js.number(bits));
    if (count >= 32) {
      return operator === "<<"
        ? { high: by(low, "<<", count - 32), low: zero() }
        : { high: zero(), low: by(high, ">>>", count - 32) };
    }
    return operator === "<<"
      ? { high: js.binary(by(high, "<<", count), "|", by(low, ">>>", 32 - count)), low: by(low, "<<", count) }
      : {
          high: by(high, ">>>", count),
          low: js.binary(by(low, ">>>", count), "|", by(high, "<<", 32 - count)),
        };
  }

  private combine(operator: Lua.BinaryOperator, left: Halves, right: Halves): Halves {
    const bitwise = bitwiseOperators[operator];
    if (bitwise)
      return {
        high: js.binary(left.high, bitwise, right.high),
        low: js.binary(left.low, bitwise, right.low),
      };
    const [x, y] = [this.hold(left), this.hold(right)];
    if (operator === "*") {
      const times = (a: js.Expression, b: js.Expression) => this.context.helper("multiplyWords", a, b);
      const crossed = js.binary(times(x.high, y.low), "+", times(x.low, y.high));
      return {
        high: signed(js.binary(crossed, "+", this.context.helper("productCarry", x.low, y.low))),
        low: times(x.low, y.low),
      };
    }
    const apply = (a: js.Expression, b: js.Expression) => js.binary(a, operator as "+", b);
    const low = this.steps.hold(signed(apply(x.low, y.low)));
    const wrapped = js.binary(unsigned(low), operator === "+" ? "<" : ">", unsigned(x.low));
    return { high: signed(apply(apply(x.high, y.high), js.conditional(wrapped, js.number(1), zero()))), low };
  }
}

/** Gives nothing for a tree that shows no sign of needing it. */
export function lowerWideTree(context: Context, node: Lua.Binary): js.Expression | undefined {
  const { usesWideIntegers } = context.chunk.facts.functions.of(context.scope);
  if (!context.isHot || !context.dialect.hasIntegers) return undefined;
  const planner = new WidePlanner(context);
  const tree = planner.plan(node, 0);
  if (tree === undefined) return undefined;
  const isWide = planner.magnitude >= (planner.hasBitwise ? 2 ** 32 : 2 ** 53);
  if (!isWide && !(usesWideIntegers && planner.operators > 1)) return undefined;
  return lowerTree(context, node, tree, ({ high, low }) =>
    planner.steps.before(context.helper("join", high, low)),
  );
}
