// The public API.

export {
  asObject,
  type ExportedFunction,
  LuaError,
  live,
  multiple,
  ops,
  toBytes,
  toJS,
} from "../runtime/interop/index.ts";
export { LimitError, StepLimitError } from "../runtime/limits/limit-error.ts";
export type { LuaVersion } from "../runtime/versions.ts";
export { type CheckedFile, type CheckOptions, check } from "./check/check.ts";
export type { Finding, FindingCode } from "./check/finding.ts";
export { type CompileOptions, compile, type ParseOptions, parse } from "./compile.ts";
export { type ChunkOptions, createLua, type Lua } from "./embed/create-lua.ts";
export { type LibraryName, type LuaOptions, safeLibraries } from "./embed/options.ts";
export type { SourceMap } from "./emit/source-map.ts";
export type * as ast from "./syntax/ast.ts";
export { LuaSyntaxError } from "./syntax/syntax-error.ts";
