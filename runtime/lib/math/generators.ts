// The random generator of each dialect, so that a seed gives the sequence that it gives in real Lua.

import { high as highOf, low as lowOf } from "../../operators/halves.ts";
import type { RandomGenerator } from "../../state.ts";

/** xoshiro256**, of 5.4. It works on 32-bit halves, because the engine allocates a bigint to rotate one. */
export class Xoshiro implements RandomGenerator {
  /** Four words and the latest output, each with its low half first. */
  private readonly halves = new Int32Array(10);

  constructor(first: bigint, second: bigint) {
    this.halves.set([first, 0xffn, second].flatMap((word) => [lowOf(word), highOf(word)]));
    for (let count = 0; count < 16; count++) this.step();
  }

  get low(): number {
    return this.halves[8];
  }

  get output(): bigint {
    return (BigInt(this.halves[9] >>> 0) << 32n) | BigInt(this.low >>> 0);
  }

  step(): void {
    const { halves } = this;
    const low1 = halves[2];
    const high1 = halves[3];
    // The output is `rotate(word1 * 5, 7) * 9`.
    const fiveLow = Math.imul(low1, 5);
    const fiveHigh = highOfMultiple(high1, low1, 2);
    const turnedLow = (fiveLow << 7) | (fiveHigh >>> 25);
    halves[8] = Math.imul(turnedLow, 9);
    halves[9] = highOfMultiple((fiveHigh << 7) | (fiveLow >>> 25), turnedLow, 3);
    const low2 = halves[4] ^ halves[0];
    const high2 = halves[5] ^ halves[1];
    const low3 = halves[6] ^ low1;
    const high3 = halves[7] ^ high1;
    halves[0] ^= low3;
    halves[1] ^= high3;
    halves[2] = low1 ^ low2;
    halves[3] = high1 ^ high2;
    halves[4] = low2 ^ (low1 << 17);
    halves[5] = high2 ^ ((high1 << 17) | (low1 >>> 15));
    // A rotation by 45.
    halves[6] = (high3 << 13) | (low3 >>> 19);
    halves[7] = (low3 << 13) | (high3 >>> 19);
  }

  fraction(): number {
    this.step();
    return ((this.halves[9] >>> 0) * 2 ** 21 + (this.low >>> 11)) / 2 ** 53;
  }
}

/** The high half of `word + (word << shift)`. */
function highOfMultiple(high: number, low: number, shift: number): number {
  const carry = (low + (low << shift)) >>> 0 < low >>> 0;
  return (high + ((high << shift) | (low >>> (32 - shift))) + +carry) | 0;
}

/** L'Ecuyer's combined Tausworthe generator with a period of 2^223, of LuaJIT. */
export class Tausworthe implements RandomGenerator {
  /** Four words and the latest output. In a typed array the engine computes on bigints without allocating them. */
  private readonly words = new BigUint64Array(5);
  private readonly halves = new Uint32Array(this.words.buffer);

  constructor(seed: number) {
    const doubles = new Float64Array(this.words.buffer);
    let value = seed;
    for (const [index, least] of [2n, 64n, 512n, 131072n].entries()) {
      value = value * Math.PI + Math.E;
      doubles[index] = value;
      if (this.words[index] < least) this.words[index] += least;
    }
    for (let count = 0; count < 10; count++) this.fraction();
  }

  fraction(): number {
    const { words } = this;
    words[0] = (BigInt.asUintN(64, (words[0] << 31n) ^ words[0]) >> 45n) ^ ((words[0] >> 1n) << 19n);
    words[1] = (BigInt.asUintN(64, (words[1] << 19n) ^ words[1]) >> 30n) ^ ((words[1] >> 6n) << 34n);
    words[2] = (BigInt.asUintN(64, (words[2] << 24n) ^ words[2]) >> 48n) ^ ((words[2] >> 9n) << 16n);
    words[3] = (BigInt.asUintN(64, (words[3] << 21n) ^ words[3]) >> 39n) ^ ((words[3] >> 17n) << 25n);
    words[4] = words[0] ^ words[1] ^ words[2] ^ words[3];
    return ((this.halves[9] & 0xfffff) * 2 ** 32 + this.halves[8]) / 2 ** 52;
  }
}

const greatestDraw = 2 ** 31 - 1;

/** The additive feedback generator of the GNU C library, which 5.1 to 5.3 call on Linux. */
export class AdditiveFeedback implements RandomGenerator {
  private readonly table = new Int32Array(31);
  private readonly divisor: number;
  private rear = 0;

  constructor(seed: number, edition: number) {
    const { table } = this;
    this.divisor = edition < 5.3 ? greatestDraw : 2 ** 31;
    table[0] = seed || 1;
    for (let index = 1; index < 31; index++)
      table[index] = (((16807 * table[index - 1]) % greatestDraw) + greatestDraw) % greatestDraw;
    for (let count = 0; count < 310; count++) this.fraction();
  }

  fraction(): number {
    const { table, rear } = this;
    const front = (rear + 3) % 31;
    table[front] += table[rear];
    this.rear = (rear + 1) % 31;
    const draw = table[front] >>> 1;
    return draw === this.divisor ? 0 : draw / this.divisor;
  }
}
