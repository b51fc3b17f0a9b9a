// A generic `for` over an asynchronous iterable, which waits for each item.

import type { Site } from "../../calls/sites.ts";
import type { Bridge } from "../../interop/bridge.ts";
import { callHost } from "../../interop/failures.ts";
import { loopValues } from "../../interop/host-iteration.ts";
import type { LuaValue } from "../../values/values.ts";
import { awaitValue } from "./tasks.ts";

export function asyncLoop(bridge: Bridge, site: Site, iterable: AsyncIterable<unknown>): readonly LuaValue[] {
  const iterator = callHost(bridge, site, () => iterable[Symbol.asyncIterator]());
  let isOpen = true;
  // The item is asked for only once the wait has begun, so a loop that cannot wait takes none.
  const item = {
    // biome-ignore lint/suspicious/noThenProperty: this is to be awaited
    then(resolve: (value: unknown) => void, reject: (reason: unknown) => void) {
      isOpen = false;
      iterator.next().then(({ done, value }) => {
        isOpen = !done;
        resolve(done ? undefined : value);
      }, reject);
    },
  };
  return loopValues(
    (from) => awaitValue(bridge, from, item, false),
    (from) =>
      isOpen
        ? awaitValue(
            bridge,
            from,
            callHost(bridge, from, () => iterator.return?.()),
            false,
          )
        : undefined,
  );
}
