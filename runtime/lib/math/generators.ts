// The random generator of each dialect, so that a seed gives the sequence that it gives in real Lua.
//
// The 64-bit ones work in typed arrays, where the engine computes on bigints without allocating them.

export interface Generator {
  /** A float from 0 up to 1. */
  fraction(): number;
}

/** The four words of a generator and its latest output, which `halves` shows as little-endian pairs. */
abstract class WideGenerator {
  protected readonly words = new BigUint64Array(5);
  private readonly halves = new Uint32Array(this.words.buffer);

  get low(): number {
    return this.halves[8];
  }

  get high(): number {
    return this.halves[9];
  }

  get output(): bigint {
    return this.words[4];
  }
}

/** xoshiro256**, of 5.4. */
export class Xoshiro extends WideGenerator implements Generator {
  constructor(first: bigint, second: bigint) {
    super();
    this.words.set([first, 0xffn, second]);
    for (let count = 0; count < 16; count++) this.step();
  }

  step(): void {
    const { words } = this;
    words[4] = words[1] * 5n;
    words[4] = (words[4] << 7n) | (words[4] >> 57n);
    words[4] *= 9n;
    const shifted = BigInt.asUintN(64, words[1] << 17n);
    words[2] ^= words[0];
    words[3] ^= words[1];
    words[1] ^= words[2];
    words[0] ^= words[3];
    words[2] ^= shifted;
    words[3] = (words[3] << 45n) | (words[3] >> 19n);
  }

  fraction(): number {
    this.step();
    return (this.high * 2 ** 21 + (this.low >>> 11)) / 2 ** 53;
  }
}

/** L'Ecuyer's combined Tausworthe generator with a period of 2^223, of LuaJIT. */
export class Tausworthe extends WideGenerator implements Generator {
  constructor(seed: number) {
    super();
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
    return ((this.high & 0xfffff) * 2 ** 32 + this.low) / 2 ** 52;
  }
}

const greatestDraw = 2 ** 31 - 1;

/** The additive feedback generator of the GNU C library, which 5.1 to 5.3 call on Linux. */
export class AdditiveFeedback implements Generator {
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
