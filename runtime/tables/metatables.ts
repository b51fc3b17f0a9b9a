// Finding metatables and metamethods, and the errors that follow when there is none.

import { describeSite, type Site, where } from "../calls/sites.ts";
import { keepingFrame } from "../engine/tail-calls.ts";
import { raised } from "../errors/errors.ts";
import type { Failure } from "../errors/failure.ts";
import { current } from "../state.ts";
import * as uses from "../uses.ts";
import { typeName } from "../values/type-name.ts";
import { type LuaValue, Userdata } from "../values/values.ts";
import { fieldsOf, isTable, type Table } from "./table.ts";

export function metatableOf(value: LuaValue): Table | undefined {
  if (isTable(value)) return value.λmeta;
  if (typeof value === "string") return current.state.metatables.string;
  return value instanceof Userdata ? value.metatable : current.state.metatables[typeName(value)];
}

export function metamethod(value: LuaValue, event: string): LuaValue {
  const metatable = metatableOf(value);
  return metatable && fieldsOf(metatable)[event];
}

/** The type as messages name it: from 5.3 on, the `__name` of a table or userdata. */
export function displayType(value: LuaValue): string {
  const name = current.state.hasIntegers && typeof value === "object" && metamethod(value, "__name");
  return typeof name === "string" ? name : typeName(value);
}

/** What the source calls an operand of a site, such as `local 'x'`. */
export function operandName(site: Site, operand: number): string | undefined {
  return describeSite(site)?.operands[operand] || undefined;
}

/** `attempt to index a nil value (local 'x')` */
export function typeFailure(site: Site, action: string, value: LuaValue, name: string | undefined): Failure {
  const type = `a ${displayType(value)} value`;
  const subject =
    name === undefined
      ? type
      : !uses.olderDialects || current.state.hasIntegers
        ? `${type} (${name})`
        : `${name} (${type})`;
  return keepingFrame(raised(`${where(site)}attempt to ${action} ${subject}`, site));
}
