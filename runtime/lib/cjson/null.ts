// `cjson.null`, which in C is the null pointer.

import type { State } from "../../state.ts";
import { addressBook } from "../../values/display.ts";
import { LightUserdata } from "../debug/upvalues.ts";

export function createNull(state: State): LightUserdata {
  const value = new LightUserdata();
  state.part(addressBook).addresses.set(value, `userdata: ${state.version === "jit" ? "NULL" : "(nil)"}`);
  return value;
}
