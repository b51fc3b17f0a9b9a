// A stack overflow can strike inside the runtime, and Lua code can catch it and go on using its tables.

import { expect, test } from "vitest";
import { createState } from "../../../runtime/lib/library.ts";
import { current } from "../../../runtime/state.ts";
import { rawGet, rawSet } from "../../../runtime/tables/raw-access.ts";
import { Table } from "../../../runtime/tables/table.ts";

/** Tries the action with no stack left, and then with ever more, until it succeeds. */
function atEndOfStack(action) {
  try {
    atEndOfStack(action);
  } catch {
    action();
  }
}

test.for([
  ["integers", (number) => number * 1000],
  ["strings", (number) => `key${number}`],
])("a table of %s that overflows the stack as it grows loses no key", ([, keyOf]) => {
  current.state = createState("5.4");
  const numbers = Array.from({ length: 130 }, (_, index) => index + 1);
  // The engine needs far more stack to compile a function than to run it, so the first round has plenty.
  for (const run of [(action) => action(), atEndOfStack]) {
    const table = new Table();
    for (const number of numbers) {
      const key = keyOf(number);
      run(() => rawSet(table, key, number));
    }
    expect(numbers.map((number) => rawGet(table, keyOf(number)))).toEqual(numbers);
  }
});
