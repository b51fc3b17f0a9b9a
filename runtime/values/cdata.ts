// LuaJIT's boxed 64-bit integers, the only C data that a program can have without `ffi`.

import { Userdata } from "./values.ts";

/** operators/boxed-integers.ts makes them, and gives them their metatable. */
export class BoxedInteger extends Userdata {
  declare λvalue: bigint;
  declare λisUnsigned: boolean;
}
