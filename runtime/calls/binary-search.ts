// Searching a sorted list.

/** The index of the last item that passes, or -1. Those that pass must come before those that do not. */
export function lastIndexWhere<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = -1;
  let high = items.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle;
    else high = middle;
  }
  return low;
}
