// The scope of a value that has to be closed: see runtime/calls/closing.ts.

import type { Context, Place } from "../context.ts";
import * as js from "../javascript/builders.ts";

/** `try { body } catch ($error) { closer.unwind($error); } finally { closer.close(site); }` */
export function closeAfter(
  context: Context,
  closer: js.Identifier,
  place: Place,
  body: () => js.Statement[],
): js.Statement {
  context.closers++;
  const statements = body();
  context.closers--;
  const error = js.id("$error");
  const unwind = js.call(js.member(closer, "unwind"), error);
  const close = context.suspendable(place, (site) => js.call(js.member(closer, "close"), site));
  return js.attempt(statements, error, [js.statement(unwind)], [js.statement(close)]);
}
