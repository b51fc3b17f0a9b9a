// `math.random` and `math.randomseed`.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { current, type RandomGenerator } from "../../state.ts";
import * as uses from "../../uses.ts";
import { integer, isSafe, maxInteger } from "../../values/numbers.ts";
import { type LuaInteger, type LuaValue, none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";
import { intAt, roundToBits } from "../word.ts";
import { AdditiveFeedback, Tausworthe, Xoshiro } from "./generators.ts";

function use<Chosen extends RandomGenerator>(generator: Chosen): Chosen {
  current.state.generator = generator;
  return generator;
}

function arbitrarySeed(): number {
  return Math.floor(Math.random() * 2 ** 53);
}

/** Only 5.4 starts each run from a different seed. */
function currentGenerator(): RandomGenerator {
  const { state } = current;
  if (state.generator !== undefined) return state.generator;
  if (!uses.olderDialects || state.edition >= 5.4) return use(new Xoshiro(BigInt(arbitrarySeed()), 0n));
  return use(state.version === "jit" ? new Tausworthe(0) : new AdditiveFeedback(1, state.edition));
}

export function randomseed(_site: Site): Results {
  const args = new Arguments("math.randomseed", arguments);
  const { edition, version } = current.state;
  if (!uses.olderDialects || edition >= 5.4) {
    const seeds =
      args.count === 0 ? [arbitrarySeed(), arbitrarySeed()] : [args.integer(1), args.integer(2, 0)];
    use(new Xoshiro(BigInt(seeds[0]), BigInt(seeds[1])));
    return seeds;
  }
  const seed = args.double(1);
  if (version === "jit") use(new Tausworthe(seed));
  else if (version === "5.1") use(new AdditiveFeedback(intAt(args, 1), edition));
  else use(new AdditiveFeedback(version === "5.2" ? roundToBits(seed) : seed, edition)).fraction();
  return none;
}

export function random(_site: Site, first: LuaValue, second: LuaValue): Results {
  const generator = currentGenerator();
  const fraction = generator.fraction();
  if (arguments.length === 1) return fraction || current.state.float(0);
  const low = arguments.length === 2 ? 1 : first;
  const high = arguments.length === 2 ? first : second;
  if (arguments.length <= 3 && isSafe(low) && isSafe(high) && low <= high && high - low < 2 ** 31) {
    const span = high - low;
    return (
      low + (generator instanceof Xoshiro ? drawSmall(generator, span) : Math.floor(fraction * (span + 1)))
    );
  }
  const args = slowPath("math.random", ...arguments);
  if (args.count > 2 && current.state.version !== "jit") fail(args.site, "wrong number of arguments");
  return !uses.olderDialects || current.state.hasIntegers
    ? drawInteger(args, generator, fraction)
    : drawDouble(args, fraction);
}

// 5.4 keeps as many low bits as the span has, and draws again until they do not exceed it.

function drawSmall(generator: Xoshiro, span: number): number {
  const mask = span === 0 ? 0 : -1 >>> Math.clz32(span);
  while ((generator.low & mask) > span) generator.step();
  return generator.low & mask;
}

function drawLarge(generator: Xoshiro, span: bigint): bigint {
  const bits = span === 0n ? 0 : span.toString(2).length;
  while (BigInt.asUintN(bits, generator.output) > span) generator.step();
  return BigInt.asUintN(bits, generator.output);
}

function drawInteger(args: Arguments, generator: RandomGenerator, fraction: number): LuaInteger {
  const low = BigInt(args.count === 1 ? 1 : args.integer(1));
  const high = BigInt(args.integer(args.count));
  const isXoshiro = generator instanceof Xoshiro;
  if (isXoshiro && args.count === 1 && high === 0n) return integer(generator.output);
  const span = high - low;
  if (span < 0n) args.reject(1, "interval is empty");
  if (isXoshiro) return integer(low + drawLarge(generator, span));
  if (span > maxInteger) args.reject(1, "interval too large");
  return integer(low + BigInt(Math.floor(fraction * (Number(span) + 1))));
}

function drawDouble(args: Arguments, fraction: number): number {
  const { version } = current.state;
  const bound = (position: number) => (version === "5.1" ? intAt(args, position) : args.double(position));
  const low = args.count === 1 ? 1 : bound(1);
  const high = bound(Math.min(args.count, 2));
  if (!(low <= high) && version !== "jit") args.reject(args.count, "interval is empty");
  return Math.floor(fraction * (high - low + 1)) + low;
}
