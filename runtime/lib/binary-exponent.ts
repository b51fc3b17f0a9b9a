// The exponent of a double.

/** The greatest `n` for which 2^n does not exceed a positive, finite number. */
export function binaryExponent(magnitude: number): number {
  const estimate = Math.round(Math.log2(magnitude));
  return (2 ** estimate > magnitude ? estimate - 1 : estimate) + 0;
}
