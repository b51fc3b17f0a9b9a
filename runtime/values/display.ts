// Any value as text, the way `tostring`, `print` and `%s` show it.

import { callBack } from "../calls/calls.ts";
import type { Site } from "../calls/sites.ts";
import { fail } from "../errors/errors.ts";
import { toText } from "../operators/concatenation.ts";
import { current } from "../state.ts";
import { displayType, metatableOf } from "../tables/metatables.ts";
import { fieldsOf } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { typeName } from "./type-name.ts";
import { first, type LuaValue } from "./values.ts";

export const addressBook = () => ({ addresses: new WeakMap<object, string>(), count: 0 });

/** `table: 0x…`. JavaScript hides addresses, so each object is given a made-up one when it is first asked for. */
function labelOf(object: object): string {
  const book = current.state.part(addressBook);
  let label = book.addresses.get(object);
  if (label === undefined) {
    label = `${typeName(object as LuaValue)}: 0x56${(64 * ++book.count).toString(16).padStart(10, "0")}`;
    book.addresses.set(object, label);
  }
  return label;
}

export function addressOf(object: object): string {
  return labelOf(object).split(": ")[1];
}

/** Before 5.3 this is whatever `__tostring` returns, which need not be a string. */
export function display(site: Site, value: LuaValue): LuaValue {
  const metatable = metatableOf(value);
  const handler = metatable && fieldsOf(metatable).__tostring;
  if (handler === undefined) {
    if (value === undefined) return "nil";
    if (typeof value === "boolean") return `${value}`;
    const isNamed =
      metatable !== undefined && typeof value === "object" && fieldsOf(metatable).__name !== undefined;
    return (
      toText(value) ?? (isNamed ? `${displayType(value)}: ${addressOf(value)}` : labelOf(value as object))
    );
  }
  const result = first(callBack(handler, value));
  if (uses.olderDialects && current.state.edition < 5.3)
    return current.state.edition < 5.2 ? result : (toText(result) ?? result);
  return toText(result) ?? fail(site, "'__tostring' must return a string");
}
