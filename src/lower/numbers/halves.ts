// The operators of 64-bit integers, on their 32-bit halves.

import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import { Evaluation } from "../expressions/operands.ts";
import * as js from "../javascript/builders.ts";
import { type Halves, latestHalves } from "./split-values.ts";

const bitwiseOperators: Partial<Record<Lua.BinaryOperator, "&" | "|" | "^">> = {
  "&": "&",
  "|": "|",
  "~": "^",
};
const zero = () => js.number(0);
const signed = (code: js.Expression) => js.binary(code, "|", zero());
const unsigned = (code: js.Expression) => js.binary(code, ">>>", zero());
const isZero = (code: js.Expression) => code.type === "Literal" && code.value === 0;

export function constantHalves(value: bigint): Halves {
  const half = (bits: bigint) => js.number(Number(BigInt.asIntN(32, bits)));
  return { high: half(value >> 32n), low: half(value) };
}

export function complement({ high, low }: Halves): Halves {
  return { high: js.unary("~", high), low: js.unary("~", low) };
}

/** Builds the halves of a result. They are valid after `steps`. */
export class HalfArithmetic {
  readonly steps: Evaluation;
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
    this.steps = new Evaluation(context);
  }

  /** Makes halves cheap to mention twice. */
  hold({ high, low }: Halves): Halves {
    const cheap = (code: js.Expression) =>
      code.type === "Identifier" || code.type === "Literal" ? code : this.steps.hold(code);
    return { high: cheap(high), low: cheap(low) };
  }

  /** By a count from 1 to 63. */
  shift(value: Halves, operator: "<<" | ">>", count: number): Halves {
    const by = (code: js.Expression, direction: "<<" | ">>>", bits: number) =>
      bits === 0 ? code : js.binary(code, direction, js.number(bits));
    if (count >= 32) {
      return operator === "<<"
        ? { high: by(value.low, "<<", count - 32), low: zero() }
        : { high: zero(), low: by(value.high, ">>>", count - 32) };
    }
    const { high, low } = this.hold(value);
    return operator === "<<"
      ? { high: js.binary(by(high, "<<", count), "|", by(low, ">>>", 32 - count)), low: by(low, "<<", count) }
      : {
          high: by(high, ">>>", count),
          low: js.binary(by(low, ">>>", count), "|", by(high, "<<", 32 - count)),
        };
  }

  /** By any safe integer. */
  shiftBy({ high, low }: Halves, operator: "<<" | ">>", count: js.Expression): Halves {
    const leftwards = operator === "<<" ? count : js.binary(zero(), "-", count);
    this.steps.setup.push(this.context.helper("shiftHalves", high, low, leftwards));
    return this.hold(latestHalves(this.context));
  }

  /** `&`, `|`, `~`, `+`, `-` or `*` */
  combine(operator: Lua.BinaryOperator, left: Halves, right: Halves): Halves {
    const bitwise = bitwiseOperators[operator];
    if (bitwise) {
      const half = (a: js.Expression, b: js.Expression) => {
        if (!isZero(a) && !isZero(b)) return js.binary(a, bitwise, b);
        return bitwise === "&" ? zero() : isZero(a) ? b : a;
      };
      return { high: half(left.high, right.high), low: half(left.low, right.low) };
    }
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
    // A carry is as likely as not, so it must be a number and no branch.
    const wrapped = js.binary(unsigned(low), operator === "+" ? "<" : ">", unsigned(x.low));
    return { high: signed(apply(apply(x.high, y.high), js.unary("+", wrapped))), low };
  }
}
