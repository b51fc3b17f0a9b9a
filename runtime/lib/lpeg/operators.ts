// The metamethods by which patterns are combined.

import { current } from "../../state.ts";
import { Table } from "../../tables/table.ts";
import { toDouble } from "../../values/numbers.ts";
import { isNumber, type LuaFunction, type LuaValue } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";
import { and, capture, choice, not, repeated, sequence, without } from "./combinators.ts";
import { nodeAt, wrap } from "./pattern.ts";
import type { Node } from "./tree.ts";

/** A function of Lua's that makes a pattern. */
export function builder(name: string, build: (args: Arguments) => Node): LuaFunction {
  return (site, ...values) => wrap(site, build(slowPath(name, site, ...values)));
}

/** The capture that `pattern / value` stands for. */
export function transformed(body: Node, value: LuaValue, reject: (problem: string) => never): Node {
  if (typeof value === "string") return capture("template", body, [value]);
  if (typeof value === "function") return capture("function", body, [value]);
  if (value instanceof Table) return capture("lookUp", body, [value]);
  if (!isNumber(value)) return reject("invalid replacement value");
  const double = toDouble(value);
  const number = current.state.hasIntegers && !Number.isInteger(double) ? 0 : Math.trunc(double) + 0;
  return number >= 0 && number < 2 ** 15 ? capture("nth", body, [number]) : reject("invalid number");
}

export function operators(): Record<string, LuaFunction> {
  const binary = (combine: (left: Node, right: Node) => Node) =>
    builder("?", (args) => combine(nodeAt(args, 1), nodeAt(args, 2)));
  return {
    __mul: binary(sequence),
    __add: binary(choice),
    __sub: binary(without),
    __unm: builder("?", (args) => not(nodeAt(args, 1))),
    __len: builder("?", (args) => and(nodeAt(args, 1))),
    __pow: builder("?", (args) => {
      const count = args.index(2);
      return repeated(args.site, nodeAt(args, 1), count);
    }),
    __div: builder("?", (args) =>
      transformed(nodeAt(args, 1), args.get(2), (problem) => args.reject(2, problem)),
    ),
    __mod: builder("?", (args) => capture("accumulator", nodeAt(args, 1), [args.get(2)])),
  };
}
