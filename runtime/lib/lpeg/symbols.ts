// Sets of what a pattern can find at a position: any of the 256 bytes, or the end of the subject.

/** One bit for each symbol, in words that a program holds as they are. */
export type Symbols = readonly number[];

export const endSymbol = 256;
const wordCount = 9;

export const noSymbols: Symbols = [0, 0, 0, 0, 0, 0, 0, 0, 0];
export const allBytes: Symbols = [-1, -1, -1, -1, -1, -1, -1, -1, 0];
export const allSymbols: Symbols = [-1, -1, -1, -1, -1, -1, -1, -1, 1];

function emptyWords(): number[] {
  return [0, 0, 0, 0, 0, 0, 0, 0, 0];
}

/** Each pair of bytes in the text is a range, with both its ends. */
export function symbolsBetween(pairs: string): Symbols {
  const words = emptyWords();
  for (let offset = 0; offset < pairs.length; offset += 2) {
    const last = pairs.charCodeAt(offset + 1);
    for (let byte = pairs.charCodeAt(offset); byte <= last; byte = (byte | 31) + 1) {
      words[byte >> 5] |= (-1 << byte) & (-1 >>> (31 - Math.min(last - (byte & ~31), 31)));
    }
  }
  return words;
}

export function symbolsIn(text: string): Symbols {
  const words = emptyWords();
  for (let offset = 0; offset < text.length; offset++) {
    const byte = text.charCodeAt(offset);
    words[byte >> 5] |= 1 << byte;
  }
  return words;
}

export function union(left: Symbols, right: Symbols): Symbols {
  if (left === noSymbols || right === allSymbols) return right;
  if (right === noSymbols || left === allSymbols || left === right) return left;
  const words = emptyWords();
  for (let index = 0; index < wordCount; index++) words[index] = left[index] | right[index];
  return words;
}

export function intersection(left: Symbols, right: Symbols): Symbols {
  if (left === noSymbols || right === allSymbols || left === right) return left;
  if (right === noSymbols || left === allSymbols) return right;
  const words = emptyWords();
  for (let index = 0; index < wordCount; index++) words[index] = left[index] & right[index];
  return words;
}

export function difference(left: Symbols, right: Symbols): Symbols {
  if (right === noSymbols) return left;
  if (right === allSymbols || right === left) return noSymbols;
  const words = emptyWords();
  for (let index = 0; index < wordCount; index++) words[index] = left[index] & ~right[index];
  return words;
}

export function isSubset(part: Symbols, whole: Symbols): boolean {
  if (part === whole) return true;
  for (let index = 0; index < wordCount; index++) if ((part[index] & ~whole[index]) !== 0) return false;
  return true;
}

export function isEmpty(symbols: Symbols): boolean {
  return isSubset(symbols, noSymbols);
}

export function membersOf(symbols: Symbols): number[] {
  const members: number[] = [];
  for (let index = 0; index < wordCount; index++) {
    for (let rest = symbols[index]; rest !== 0; rest &= rest - 1)
      members.push(32 * index + 31 - Math.clz32(rest & -rest));
  }
  return members;
}
