// The objects that have a `__gc`, and the calls to it.

import { nativeSite } from "../calls/sites.ts";
import { raise } from "../errors/errors.ts";
import { protectedCall } from "../errors/protected-call.ts";
import { attempt } from "../host/system-failure.ts";
import { asFinalizer } from "../reflection/stack-reader.ts";
import { current } from "../state.ts";
import { metamethod } from "../tables/metatables.ts";
import * as uses from "../uses.ts";
import { all, type LuaValue } from "../values/values.ts";

function reportError(error: LuaValue): void {
  const { edition, showsWarnings, host } = current.state;
  const text = typeof error === "string" ? error : undefined;
  if (edition < 5.2) raise(error);
  if (edition < 5.4) raise(`error in __gc metamethod (${text ?? "no message"})`);
  const reason = text ?? "error object is not a string";
  if (showsWarnings) attempt(() => host.stderr.write(`Lua warning: error in __gc (${reason})\n`));
}

export class Finalizers {
  /** In the order in which they were marked, which finalizers run against. */
  readonly marked = new Set<LuaValue>();
  /** Dead objects whose finalizers have yet to run, the next one last. */
  due: LuaValue[] = [];
  isRunning = false;
  private isClosing = false;

  /** Before 5.4 an error stops this, and the rest wait for the next collection. */
  runDue(ignoresErrors = false): void {
    if (!uses.finalizers) return;
    const wasRunning = this.isRunning;
    this.isRunning = true;
    try {
      while (this.due.length > 0) {
        const object = this.due.pop();
        const finalizer = metamethod(object, "__gc");
        const isOptional = current.state.edition === 5.2 || current.state.edition === 5.3;
        if (isOptional ? typeof finalizer !== "function" : finalizer === undefined) continue;
        const [succeeded, error] = all(
          asFinalizer(() => protectedCall(nativeSite, finalizer, [object], undefined)),
        );
        if (!succeeded && !ignoresErrors) reportError(error);
      }
    } finally {
      this.isRunning = wasRunning;
    }
  }

  /** For a state that is closing. Objects that these finalizers mark are not finalized. */
  runAll(): void {
    if (!uses.finalizers) return;
    // A finalizer that exits closes the state a second time.
    if (!this.isClosing) this.due = [...this.marked, ...this.due];
    this.isClosing = true;
    this.marked.clear();
    this.runDue(current.state.edition < 5.4);
  }
}
