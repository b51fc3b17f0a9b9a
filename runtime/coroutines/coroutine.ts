// A coroutine: a stack of stopped frames. resumption.ts drives it.

import type { CallRecord, Site } from "../calls/sites.ts";
import type { Failure, Handler } from "../errors/failure.ts";
import type { Table } from "../tables/table.ts";
import type { LuaThread, LuaValue, Results, Status } from "../values/values.ts";
import type { Frame, SavedFrame } from "./suspension.ts";

export class Coroutine implements LuaThread {
  status: Status = "suspended";
  /** The function to start with, until it has started. */
  body: LuaValue;
  /** The frames that are not on the engine's stack, outermost first, and the site at which each waits. */
  readonly frames: (Frame | SavedFrame)[] = [];
  readonly sites: Site[] = [];
  /** The error handler in force inside it, while it is not running. */
  handler: Handler | undefined = undefined;
  /** What it last yielded. */
  yielded: Results = undefined;
  /** The error that ended it, until it is closed. */
  failure: Failure | undefined = undefined;
  /** How many coroutines are running, counting this one. */
  depth = 0;
  /** Before 5.2, once `setfenv` has given it some. */
  declare globals?: Table;
  declare latestCall?: CallRecord;

  constructor(body: LuaValue) {
    this.body = body;
  }
}
