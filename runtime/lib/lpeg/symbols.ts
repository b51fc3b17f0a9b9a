// Sets of what a pattern can find at a position: any of the 256 bytes, or the end of the subject.

/** One bit for each symbol, in words that a program holds as they are. */
export type Symbols = readonly number[];

export const endSymbol = 256;

export const noSymbols: Symbols = [0, 0, 0, 0, 0, 0, 0, 0, 0];
export const allBytes: Symbols = [-1, -1, -1, -1, -1, -1, -1, -1, 0];
export const allSymbols: Symbols = [-1, -1, -1, -1, -1, -1, -1, -1, 1];

/** Each pair of bytes in the text is a range, with both its ends. */
export function symbolsBetween(pairs: string): Symbols {
  const words = [...noSymbols];
  for (let offset = 0; offset < pairs.length; offset += 2) {
    const last = pairs.charCodeAt(offset + 1);
    for (let byte = pairs.charCodeAt(offset); byte <= last; byte++) words[byte >> 5] |= 1 << byte;
  }
  return words;
}

export function symbolsIn(text: string): Symbols {
  const words = [...noSymbols];
  for (let offset = 0; offset < text.length; offset++) {
    const byte = text.charCodeAt(offset);
    words[byte >> 5] |= 1 << byte;
  }
  return words;
}

export function union(left: Symbols, right: Symbols): Symbols {
  if (left === noSymbols) return right;
  return right === noSymbols ? left : left.map((word, index) => word | right[index]);
}

export function intersection(left: Symbols, right: Symbols): Symbols {
  if (left === noSymbols || right === allSymbols) return left;
  if (right === noSymbols || left === allSymbols) return right;
  return left.map((word, index) => word & right[index]);
}

export function difference(left: Symbols, right: Symbols): Symbols {
  return right === noSymbols ? left : left.map((word, index) => word & ~right[index]);
}

export function isSubset(part: Symbols, whole: Symbols): boolean {
  return part.every((word, index) => (word & ~whole[index]) === 0);
}

export function isEmpty(symbols: Symbols): boolean {
  return symbols === noSymbols || isSubset(symbols, noSymbols);
}

export function membersOf(symbols: Symbols): number[] {
  const members: number[] = [];
  for (const [index, word] of symbols.entries()) {
    for (let rest = word; rest !== 0; rest &= rest - 1)
      members.push(32 * index + 31 - Math.clz32(rest & -rest));
  }
  return members;
}
