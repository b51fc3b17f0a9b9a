// The members of `debug` that 5.4 or 5.5 has.

export { debug } from "./console.ts";
export { gethook, sethook } from "./hooks.ts";
export { getinfo, traceback } from "./information.ts";
export { getlocal, setlocal } from "./locals.ts";
export {
  getAnyMetatable as getmetatable,
  getregistry,
  getuservalue,
  setAnyMetatable as setmetatable,
  setcstacklimit,
  setuservalue,
} from "./objects.ts";
export { getupvalue, setupvalue, upvalueid, upvaluejoin } from "./upvalues.ts";
