// The metamethods by which patterns are combined.

import type { Site } from "../../calls/sites.ts";
import { current } from "../../state.ts";
import { Table } from "../../tables/table.ts";
import { isSafe, toDouble } from "../../values/numbers.ts";
import { isNumber, type LuaFunction, type LuaValue, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";
import { and, capture, choice, not, repeated, sequence, without } from "./combinators.ts";
import { nodeAt, toNode, wrap } from "./pattern.ts";
import type { Node } from "./tree.ts";

/** A function of Lua's that makes a pattern. */
export function builder(name: string, build: (args: Arguments) => Node): LuaFunction {
  return function (site) {
    return wrap(site, build(new Arguments(name, arguments)));
  };
}

/** The same for one that takes a single pattern. */
export function unary(name: string, build: (body: Node) => Node): LuaFunction {
  return function (site, body) {
    return wrap(site, build(toNode(site, body) ?? nodeAt(slowPath(name, ...arguments), 1)));
  };
}

function binary(combine: (left: Node, right: Node) => Node): LuaFunction {
  return function (site, left, right) {
    const one = toNode(site, left) ?? nodeAt(slowPath("?", ...arguments), 1);
    return wrap(site, combine(one, toNode(site, right) ?? nodeAt(slowPath("?", ...arguments), 2)));
  };
}

function power(site: Site, body: LuaValue, exponent: LuaValue): Results {
  const count = isSafe(exponent) ? exponent : slowPath("?", ...arguments).index(2);
  return wrap(site, repeated(site, toNode(site, body) ?? nodeAt(slowPath("?", ...arguments), 1), count));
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
  return {
    __mul: binary(sequence),
    __add: binary(choice),
    __sub: binary(without),
    __unm: unary("?", not),
    __len: unary("?", and),
    __pow: power,
    __div: builder("?", (args) =>
      transformed(nodeAt(args, 1), args.get(2), (problem) => args.reject(2, problem)),
    ),
    __mod: builder("?", (args) => capture("accumulator", nodeAt(args, 1), [args.get(2)])),
  };
}
