// How the io and os libraries report what the system did.

import type { Termination } from "../../host/host.ts";
import { attempt, SystemFailure } from "../../host/system-failure.ts";
import type { Results } from "../../values/values.ts";

/** `nil, message, errno`. The message starts with the file's name, if one is given. */
export function failureResults({ message, code }: SystemFailure, name?: string): Results {
  return [undefined, name === undefined ? message : `${name}: ${message}`, code];
}

export function outcome(action: () => Results, name?: string): Results {
  const results = attempt(action);
  return results instanceof SystemFailure ? failureResults(results, name) : results;
}

/** `true`, or `nil, message, errno`. */
export function succeeds(action: () => void, name?: string): Results {
  return outcome(() => {
    action();
    return true;
  }, name);
}

/** How a command ended, as Lua reports it from 5.2 on. */
export function terminationResults({ cause, code }: Termination): Results {
  return [cause === "exit" && code === 0 ? true : undefined, cause, code];
}
