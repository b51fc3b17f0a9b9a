// Guesses whether a computed key would make the engine create a hidden class, which takes it over a microsecond.
//
// A program that copies records adds the same keys in the same order again and again, and gains from their classes.
// One that keeps small sets of words hardly ever repeats itself. A wrong guess costs time and changes no result.

/** How many values a `path` has. */
const pathCount = 4096;

/** The last step to have been taken onto each path. */
let steps: Int32Array | undefined;
/** Enough for a program to set up its classes and modules. */
let allowance = 2000;

/** `path` sums up the keys that a table has been given. This adds one, or gives -1 if no class should be made. */
export function extendPath(path: number, key: string): number {
  const { length } = key;
  let step = path * 1021 + length;
  for (let index = Math.max(0, length - 6); index < length; index++)
    step = (step * 31 + key.charCodeAt(index)) | 0;
  const extended = Math.imul(step, 0x9e3779b1) >>> 20;
  steps ??= new Int32Array(pathCount);
  if (steps[extended] === step) return extended;
  steps[extended] = step;
  if (allowance === 0) return -1;
  allowance--;
  return extended;
}

/** For each place that stores computed keys: how many of its next tables should not even try, and the last such count. */
const doubts = new Uint8Array(2048);

function doubtOf(site: number): number {
  return (site >> 5) & 2046;
}

/** A table that gives up late has cost far more than one that gives up at once, so a place learns from its tables. */
export function giveUp(site: number): void {
  const doubt = doubtOf(site);
  doubts[doubt] = doubts[doubt + 1] = Math.min(4 * doubts[doubt + 1] + 8, 255);
}

/** Asked for the first computed key of each table. */
export function isWorthTrying(site: number): boolean {
  const doubt = doubtOf(site);
  if (doubts[doubt] > 0) {
    doubts[doubt]--;
    return false;
  }
  doubts[doubt + 1] -= (doubts[doubt + 1] + 7) >> 3;
  return true;
}
