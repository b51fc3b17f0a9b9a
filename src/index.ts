// The public API.

export { type CheckedFile, type CheckOptions, check } from "./check/check.ts";
export type { Finding, FindingCode } from "./check/finding.ts";
export { type CompileOptions, compile, type ParseOptions, parse } from "./compile.ts";
export type { SourceMap } from "./emit/print.ts";
export type * as ast from "./syntax/ast.ts";
export type { LuaVersion } from "./syntax/dialect.ts";
export { LuaSyntaxError } from "./syntax/syntax-error.ts";
