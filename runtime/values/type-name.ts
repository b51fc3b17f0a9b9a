// What `type` calls a value.

import { isTable } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { BoxedInteger } from "./cdata.ts";
import { isNumber, type LuaValue, Userdata } from "./values.ts";

export type TypeName =
  "nil" | "boolean" | "number" | "string" | "table" | "function" | "userdata" | "thread" | "cdata";

export function typeName(value: LuaValue): TypeName {
  if (typeof value === "string") return "string";
  if (typeof value === "number") return "number";
  if (value === undefined) return "nil";
  if (typeof value === "function") return "function";
  if (typeof value === "boolean") return "boolean";
  if (isTable(value)) return "table";
  if (isNumber(value)) return "number";
  if (uses.boxedIntegers && value instanceof BoxedInteger) return "cdata";
  return value instanceof Userdata ? "userdata" : "thread";
}
