// Reads the format of `string.format` into directives, with each dialect's rules and complaints.

import { current } from "../../../state.ts";
import * as uses from "../../../uses.ts";

/** Conversions that share their code. */
type Family = "text" | "signed" | "unsigned" | "float" | "rare";

/** One `%…` of a format, with the literal text before it. */
export interface Directive {
  prefix: string;
  /** Empty for the text at the end of the format, and `?` for what is no conversion at all. */
  conversion: string;
  family: Family;
  flags: string;
  width: number;
  precision: number | undefined;
  hasModifiers: boolean;
  /** What is wrong with it. Lua says so only on getting there. */
  problem: string | undefined;
}

export function parseFormat(format: string): Directive[] {
  const directives: Directive[] = [];
  let prefix = "";
  for (const [piece, modifiers, letter] of format.matchAll(/[^%]+|%([-+ #\d.]*)(.?)/gs)) {
    if (modifiers === undefined || piece === "%%") {
      prefix += piece === "%%" ? "%" : piece;
    } else {
      directives.push(parseDirective(prefix, modifiers, letter));
      prefix = "";
    }
  }
  return [...directives, { ...parseDirective(prefix, "", "s"), conversion: "" }];
}

function parseDirective(prefix: string, modifiers: string, letter: string): Directive {
  const [read, flags, width, precision] = /^([-+ #0]*)(\d{0,2})(?:\.(\d{0,2}))?/.exec(modifiers) as string[];
  const problem = uses.faultyFormats ? problemOf(modifiers, letter, read, flags) : undefined;
  // 5.4 checks most arguments before their modifiers.
  const checksArgument = problem?.includes("specification") && !"caA".includes(letter);
  const conversion = problem === undefined || checksArgument ? letter : "?";
  return {
    prefix,
    conversion,
    family: familyOf(conversion),
    flags,
    width: Number(width),
    precision: precision === undefined ? undefined : Number(precision),
    hasModifiers: modifiers !== "",
    problem,
  };
}

function familyOf(conversion: string): Family {
  if (conversion === "s") return "text";
  if ("di".includes(conversion)) return "signed";
  if ("ouxX".includes(conversion)) return "unsigned";
  return "eEfFgG".includes(conversion) ? "float" : "rare";
}

function problemOf(modifiers: string, letter: string, read: string, flags: string): string | undefined {
  const { version, edition } = current.state;
  const later =
    !uses.olderDialects || edition >= 5.4 ? "aAp" : version === "jit" ? "aApF" : edition >= 5.2 ? "aA" : "";
  const isKnown = letter !== "" && `cdiouxXeEfgGqs${later}`.includes(letter);
  if (!uses.olderDialects || edition >= 5.4) return strictProblem(modifiers, letter, isKnown);
  return lenientProblem(read, flags, modifiers[read.length] ?? (isKnown ? undefined : letter));
}

const flagsOf = { cps: "-", u: "-0", di: "-+ 0", oxX: "-#0", aAeEfgG: "-+ #0" };

/** 5.4 lets each conversion have only the modifiers that C defines for it. */
function strictProblem(modifiers: string, letter: string, isKnown: boolean): string | undefined {
  const text = `%${modifiers}${letter === "\0" ? "" : letter}`;
  if (modifiers.length > 20) return "invalid format (too long)";
  if (!isKnown) return `invalid conversion '${text}' to 'format'`;
  if (modifiers === "") return undefined;
  if (letter === "q") return "specifier '%q' cannot have modifiers";
  const flags = Object.entries(flagsOf).find(([letters]) => letters.includes(letter))?.[1];
  const precision = letter === "c" || letter === "p" ? "" : "(\\.\\d{0,2})?";
  const isValid = new RegExp(`^[${flags}]*([1-9]\\d?)?${precision}$`).test(modifiers);
  return isValid ? undefined : `invalid conversion specification: '${text}'`;
}

/** `stray` is the byte after the modifiers that were `read`, unless it is a conversion. */
function lenientProblem(read: string, flags: string, stray: string | undefined): string | undefined {
  const { version } = current.state;
  const invalid = (text: string) => `invalid option '%${text}' to 'format'`;
  if (version === "jit") return stray === undefined ? undefined : invalid(stray < " " ? read : read + stray);
  if (flags.length > 5) return "invalid format (repeated flags)";
  if (stray === undefined) return undefined;
  if (/\d/.test(stray)) return "invalid format (width or precision too long)";
  const code = stray.charCodeAt(0) || 0;
  if (version === "5.3" && (code < 32 || code > 126)) return invalid(`<\\${code}>`);
  return invalid(code === 0 && version === "5.1" ? "" : String.fromCharCode(code));
}
