// Guesses whether a computed key would make the engine create a hidden class, which takes it over a microsecond.
//
// A program that copies records adds the same keys in the same order again and again, and gains from their classes.
// One that keeps small sets of words hardly ever repeats itself. A wrong guess costs time and changes no result.

/** How many values a `path` has. */
export const pathCount = 4096;
/** Enough for a program to set up its classes and modules. */
const mostClasses = 2000;
/** So many keys that need no new class earn one. */
const priceOfClass = 256;

/** The last two steps to have been taken onto each path. One that was refused has its bits flipped. */
const steps = new Int32Array(2 * pathCount);
let allowance = mostClasses * priceOfClass;

/** For each path of one key: how many of the next tables should not start on it, and how many that was last time. */
const refusals = new Uint8Array(pathCount);
const doubts = new Uint8Array(pathCount);

function stepOf(path: number, key: string): number {
  const { length } = key;
  let step = path * 1021 + length;
  for (let index = Math.max(0, length - 6); index < length; index++)
    step = (step * 31 + key.charCodeAt(index)) | 0;
  return step;
}

function pathAfter(step: number): number {
  return Math.imul(step, 0x9e3779b1) >>> 20;
}

/**
 * `path` sums up the keys that a table has been given. This adds one, and `pathCount` too if that makes a class.
 * It gives -1 if no class should be made.
 */
export function extendPath(path: number, key: string): number {
  const step = stepOf(path, key);
  const extended = pathAfter(step);
  if (path === 0 && doubts[extended] > 0 && refuses(extended)) return -1;
  if (steps[2 * extended] !== step && steps[2 * extended + 1] !== step)
    return admits(2 * extended, step, key) ? extended + pathCount : -1;
  if (allowance < mostClasses * priceOfClass) allowance++;
  return extended;
}

function admits(place: number, step: number, key: string): boolean {
  // The engine keeps a key such as "12" among an object's elements, which are slow to add and to list.
  if (key >= "0" && key < ":") return false;
  const isRepeat = steps[place] === ~step;
  const isPaid = !isRepeat && allowance >= priceOfClass;
  if (isPaid) allowance -= priceOfClass;
  if (!isRepeat) steps[place + 1] = steps[place];
  steps[place] = isRepeat || isPaid ? step : ~step;
  return isRepeat || isPaid;
}

/** A table that gives up late costs far more than one that does so at once, so others that start alike are warned. */
export function noteFalseStart(firstKey: string): void {
  const path = pathAfter(stepOf(0, firstKey));
  refusals[path] = doubts[path] = Math.min(4 * doubts[path] + 8, 255);
}

function refuses(path: number): boolean {
  if (refusals[path] > 0) return refusals[path]-- > 0;
  doubts[path] -= (doubts[path] + 7) >> 3;
  return false;
}
