// The members of `debug`, in every dialect.

export { debug } from "./console.ts";
export { getAnyEnvironment as getfenv, setAnyEnvironment as setfenv } from "./environments.ts";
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
