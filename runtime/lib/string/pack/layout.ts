// Reads the format of `string.pack` into fields, with the sizes of x86-64.

import { fail } from "../../../errors/errors.ts";
import { current } from "../../../state.ts";
import * as uses from "../../../uses.ts";
import type { Arguments } from "../../arguments.ts";
import { CompilationCache } from "../compilation-cache.ts";
import { beforeZero } from "../positions.ts";

export interface Field {
  /** `fixed`, `counted` and `terminated` are strings. A `setting` takes no room. */
  kind: "signed" | "unsigned" | "float" | "fixed" | "counted" | "terminated" | "padding" | "setting";
  size: number;
  /** In 5.5, what rounding has taken from a size past 2^53. */
  excess?: bigint;
  /** How many values an integer of this size can have. */
  range: number;
  alignment: number;
  isLittleEndian: boolean;
  /** Set on a malformed field. Lua complains only on getting there. */
  complain: ((args: Arguments) => never) | undefined;
}

const sizes: Record<string, number | undefined> = {
  ...{ b: 1, B: 1, h: 2, H: 2, i: 4, I: 4, l: 8, L: 8, j: 8, J: 8, T: 8 },
  ...{ f: 4, d: 8, n: 8, s: 8, x: 1, z: 0, X: 0, "!": 8, " ": 0, "<": 0, ">": 0, "=": 0 },
};

function kindOf(letter: string): Field["kind"] {
  if ("bhilj".includes(letter)) return "signed";
  if ("BHILJT".includes(letter)) return "unsigned";
  if ("fdn".includes(letter)) return "float";
  return (
    ({ c: "fixed", s: "counted", z: "terminated", x: "padding", X: "padding" } as const)[letter] ?? "setting"
  );
}

/** The size of an option such as `i2`, or what is wrong with it. */
function sizeOf(option: string): number | string {
  const [letter] = option;
  if (option.length === 1)
    return (
      sizes[letter] ??
      (letter === "c" ? "missing size for format option 'c'" : `invalid format option '${letter}'`)
    );
  const size = Number(option.slice(1));
  return letter === "c" || (size >= 1 && size <= 16) ? size : `integral size (${size}) out of limits [1,16]`;
}

/** Whether another digit could not overflow a C `int`, or in 5.5 a Lua integer. */
function hasRoomForDigit(digits: string): boolean {
  return uses.lua55 && current.state.edition >= 5.5
    ? BigInt(digits) <= 922337203685477579n
    : Number(digits) <= 214748363;
}

function splitOptions(format: string): string[] {
  const options: string[] = [];
  for (const letter of beforeZero(format)) {
    const previous = options.at(-1) ?? "";
    const continues = /\d/.test(letter) && /^[iIsc!]/.test(previous) && hasRoomForDigit(previous.slice(1));
    if (continues) options[options.length - 1] += letter;
    else options.push(letter);
  }
  return options;
}

function parseLayout(format: string): Field[] {
  const fields: Field[] = [];
  const options = splitOptions(format);
  let isLittleEndian = true;
  let mostAlignment = 1;
  const malformed = (complain: Field["complain"]): Field[] => [
    ...fields,
    { kind: "padding", size: 0, range: 1, alignment: 1, isLittleEndian, complain },
  ];
  for (let index = 0; index < options.length; index++) {
    const [letter] = options[index];
    // `X` takes the alignment of the option after it, and nothing else of it.
    const model = letter === "X" ? (options[++index] ?? " ") : options[index];
    const size = sizeOf(model);
    if (typeof size === "string") return malformed((args) => fail(args.site, size));
    const kind = kindOf(model[0]);
    if (letter === "X" && (kind === "fixed" || kind === "setting" || size === 0))
      return malformed((args) => args.reject(1, "invalid next option for option 'X'"));
    if (letter === "!") mostAlignment = size;
    if ("<>=".includes(letter)) isLittleEndian = letter !== ">";
    if (kind === "setting") continue;
    const alignment = kind === "fixed" ? 1 : Math.min(size || 1, mostAlignment);
    if (alignment & (alignment - 1))
      return malformed((args) => args.reject(1, "format asks for alignment not power of 2"));
    fields.push({
      kind: kindOf(letter),
      size: letter === "X" ? 0 : size,
      range: 256 ** size,
      alignment,
      isLittleEndian,
      complain: undefined,
      ...(uses.lua55 && size >= 2 ** 53 && { excess: BigInt(model.slice(1)) - BigInt(size) }),
    });
  }
  return fields;
}

export const layouts = /* @__PURE__ */ new CompilationCache(parseLayout);

/** The number of bytes that align a field which would start at this offset. */
export function gapBefore(args: Arguments, field: Field, offset: number): number {
  field.complain?.(args);
  return -offset & (field.alignment - 1);
}
