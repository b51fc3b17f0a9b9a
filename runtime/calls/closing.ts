// To-be-closed variables:
//
//     const $1 = $closing(site, value);
//     try { … } catch ($error) { $1.unwind($error); } finally { $1.close(site); }

import { andThen } from "../coroutines/suspension.ts";
import { fail, toFailure } from "../errors/errors.ts";
import type { Failure } from "../errors/failure.ts";
import { current } from "../state.ts";
import { metamethod, operandName } from "../tables/metatables.ts";
import * as uses from "../uses.ts";
import { type LuaFunction, type LuaValue, type Results, truthy } from "../values/values.ts";
import { callable } from "./calls.ts";
import { type Site, yieldableBit } from "./sites.ts";

/** Thrown into a coroutine that is being closed. It passes every `pcall`, and collects errors on its way. */
export class Abandoned {
  failure: Failure | undefined = undefined;
}

/** What a coroutine throws to close itself, as it may in 5.5. */
export class SelfClosing extends Abandoned {}

export class Closer {
  /** Nil when there is nothing to close. */
  closable: LuaValue = undefined;
  /** Why the block is being left, when it is not by its own choice. */
  reason: Failure | Abandoned | undefined = undefined;

  adopt(site: Site, value: LuaValue, name: string | undefined): void {
    if (!truthy(value)) return;
    if (metamethod(value, "__close") === undefined) fail(site, `variable '${name}' got a non-closable value`);
    this.closable = value;
  }

  unwind(thrown: unknown): void {
    const value = this.closable;
    if (value === undefined) throw thrown;
    // If this is no Lua error, `toFailure` throws it on and nothing is closed.
    this.closable = undefined;
    this.reason = thrown instanceof Abandoned ? thrown : toFailure(thrown);
    if (this.reason instanceof Abandoned || this.reason.unclosed === undefined) {
      this.closable = value;
      return;
    }
    this.reason.unclosed.push(value);
    throw this.reason;
  }

  close(site: Site): Results {
    return this.closable === undefined ? undefined : callCloser(site, this.closable, this.reason);
  }
}

function callCloser(site: Site, value: LuaValue, reason: Failure | Abandoned | undefined): Results {
  const method = callable(metamethod(value, "__close"));
  if (reason instanceof Abandoned) {
    current.handler = undefined;
    try {
      if (uses.lua55 && current.state.edition >= 5.5 && !reason.failure) method(site & ~yieldableBit, value);
      else method(site & ~yieldableBit, value, reason.failure?.value);
    } catch (thrown) {
      reason.failure = toFailure(thrown);
    }
    throw reason;
  }
  // 5.5 passes a second argument only when there is an error.
  if (uses.lua55 && current.state.edition >= 5.5 && !reason)
    return andThen(method(site, value), () => undefined);
  return reason
    ? closeOnError(site, method, value, reason)
    : andThen(method(site, value, undefined), () => undefined);
}

/** Also a mark on the engine's stack: in Lua the functions from here to the protected call have already ended. */
export function closeOnError(site: Site, method: LuaFunction, value: LuaValue, failure: Failure): Results {
  return andThen(method(site, value, failure.value), () => {
    throw failure;
  });
}

export function closing(site: Site, value: LuaValue): Closer {
  const closer = new Closer();
  closer.adopt(site, value, operandName(site, 0));
  return closer;
}
