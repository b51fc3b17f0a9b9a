// The captures that build a string: `Cs(pattern)`, and `pattern / "template"`.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { flattened, toText } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import { typeName } from "../../values/type-name.ts";
import type { LuaValue } from "../../values/values.ts";
import type { Capture } from "./tree.ts";

/** A place in the log of a match: see captures.ts. */
export interface LogReader {
  readonly site: Site;
  readonly subject: string;
  readonly log: Int32Array;
  place: number;
  captureAt(place: number): Capture;
  isAtClose(): boolean;
  close(): number;
  skipCapture(): void;
  text(start: number, end: number): string;
  firstValue(): readonly LuaValue[];
}

/** The piece of the subject that a template's `%1` stands for, or the place in the log of a capture to evaluate. */
type Slot = string | number;

/** The first value of a capture as text, if it has any. */
function captureText(reader: LogReader, role: string): string | undefined {
  const { kind, values } = reader.captureAt(reader.place);
  if (kind === "template") return fillTemplate(reader, values[0] as string);
  if (kind === "substitution") return substitute(reader);
  if (kind === "accumulator") fail(reader.site, "invalid context for an accumulator capture");
  const found = reader.firstValue();
  if (found.length === 0) return undefined;
  const value = found[0];
  return toText(value) ?? fail(reader.site, `invalid ${role} value (a ${typeName(value)})`);
}

export function substitute(reader: LogReader): string {
  const { log, subject } = reader;
  let text = "";
  let copied = log[reader.place + 1];
  reader.place += 2;
  while (!reader.isAtClose()) {
    const start = log[reader.place + 1];
    const replacement = captureText(reader, "replacement");
    if (replacement === undefined) continue;
    text += subject.slice(copied, start) + replacement;
    copied = log[reader.place - 1];
  }
  text += reader.text(copied, reader.close());
  current.state.budget?.allocate(text.length);
  return flattened(text);
}

/** Lists a capture's match and then the captures in it. Simple ones are listed in the same way. */
function listSlots(reader: LogReader, slots: Slot[]): void {
  const own = slots.push("") - 1;
  const start = reader.log[reader.place + 1];
  reader.place += 2;
  while (!reader.isAtClose()) {
    if (slots.length < 10 && reader.captureAt(reader.place).kind === "text") listSlots(reader, slots);
    else {
      if (slots.length < 10) slots.push(reader.place);
      reader.skipCapture();
    }
  }
  slots[own] = reader.text(start, reader.close());
}

export function fillTemplate(reader: LogReader, template: string): string {
  let mark = template.indexOf("%");
  if (mark < 0) {
    reader.skipCapture();
    return template;
  }
  const slots: Slot[] = [];
  listSlots(reader, slots);
  const end = reader.place;
  let text = "";
  let copied = 0;
  for (; mark >= 0; mark = template.indexOf("%", copied)) {
    current.state.budget?.spend(1);
    text += template.slice(copied, mark) + expand(reader, template[mark + 1] ?? "\0", slots);
    copied = mark + 2;
  }
  reader.place = end;
  text += template.slice(copied);
  current.state.budget?.allocate(text.length);
  return text;
}

function expand(reader: LogReader, escaped: string, slots: Slot[]): string {
  const digit = escaped.charCodeAt(0) - 48;
  if (digit < 0 || digit > 9) return escaped;
  const slot = slots[digit] ?? fail(reader.site, `invalid capture index (${digit})`);
  if (typeof slot === "string") return slot;
  reader.place = slot;
  return captureText(reader, "capture") ?? fail(reader.site, `no values in capture index ${digit}`);
}
