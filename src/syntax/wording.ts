// The compile-time messages that each dialect words in its own way.

import type { LuaVersion } from "../../runtime/versions.ts";
import type { Dialect } from "./dialect.ts";

/** A message, and whether Lua appends the token that it had reached. */
export interface Complaint {
  text: string;
  near?: boolean;
  hint?: string;
}

/** Where a message takes a `functionLine`, 0 stands for the main chunk. */
export interface Wording {
  /** A token class such as `<eof>` or `<name>`. */
  placeholder(name: string): string;
  /** A stray byte that is no printable ASCII. */
  strayByte(byte: number): string;
  unfinishedLong(what: string, line: number): string;
  limit(what: string, limit: number, functionLine: number): Complaint;
  tooDeep(functionLine: number): Complaint;
  /** Where too many targets of an assignment are not just too many levels. */
  tooManyTargets?(limit: number, functionLine: number): Complaint;
  tooManyRegisters(functionLine: number): Complaint;
  strayBreak(line: number): Complaint;
  undefinedLabel(label: string, line: number): string;
  repeatedLabel(label: string, line: number): string;
  jumpIntoScope(label: string, line: number, local: string): string;
}

const functionAt = (line: number) => (line === 0 ? "main function" : `function at line ${line}`);

const lua51: Wording = {
  placeholder: (name) => `'${name}'`,
  strayByte: (byte) => (byte < 128 ? `'char(${byte})'` : `'${String.fromCharCode(byte)}'`),
  unfinishedLong: (what) => `unfinished long ${what}`,
  limit: (what, limit, line) => ({ text: `${functionAt(line)} has more than ${limit} ${what}` }),
  tooDeep: () => ({ text: "chunk has too many syntax levels" }),
  tooManyTargets: (limit, line) => lua51.limit("variables in assignment", limit, line),
  tooManyRegisters: () => ({ text: "function or expression too complex", near: true }),
  strayBreak: () => ({ text: "no loop to break", near: true }),
  undefinedLabel: (label) => `undefined label '${label}'`,
  repeatedLabel: (label) => `duplicate label '${label}'`,
  jumpIntoScope: (label, _line, local) => `<goto ${label}> jumps into the scope of local '${local}'`,
};

const lua52: Wording = {
  ...lua51,
  placeholder: (name) => name,
  strayByte: (byte) => `char(${byte})`,
  limit: (what, limit, line) => ({
    text: `too many ${what} (limit is ${limit}) in ${functionAt(line)}`,
    near: true,
  }),
  tooDeep: (line) => lua52.limit("C levels", 200, line),
  tooManyTargets: undefined,
  strayBreak: (line) => ({ text: `<break> at line ${line} not inside a loop` }),
  undefinedLabel: (label, line) => `no visible label '${label}' for <goto> at line ${line}`,
  repeatedLabel: (label, line) => `label '${label}' already defined on line ${line}`,
  jumpIntoScope: (label, line, local) =>
    `<goto ${label}> at line ${line} jumps into the scope of local '${local}'`,
};

const lua53: Wording = {
  ...lua52,
  strayByte: (byte) => `'<\\${byte}>'`,
  unfinishedLong: (what, line) => `unfinished long ${what} (starting at line ${line})`,
  tooManyRegisters: () => ({ text: "function or expression needs too many registers", near: true }),
};

const lua54: Wording = {
  ...lua53,
  tooDeep: () => ({ text: "C stack overflow" }),
  strayBreak: (line) => ({ text: `break outside loop at line ${line}` }),
};

const lua55: Wording = {
  ...lua54,
  tooManyRegisters: (line) => lua54.limit("registers", 255, line),
  strayBreak: () => ({ text: "break outside loop", near: true }),
  jumpIntoScope: (label, line, name) => `<goto ${label}> at line ${line} jumps into the scope of '${name}'`,
};

const luajit: Wording = {
  ...lua51,
  tooManyTargets: (_limit, line) => lua51.limit("variable names", 200, line),
  strayBreak: () => ({ text: "no loop to break" }),
};

const wordings: Record<LuaVersion, Wording> = {
  "5.1": lua51,
  "5.2": lua52,
  "5.3": lua53,
  "5.4": lua54,
  "5.5": lua55,
  jit: luajit,
};

export function wordingOf(dialect: Dialect): Wording {
  return wordings[dialect.version];
}
