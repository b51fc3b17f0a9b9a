// Lua values to JSON text.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { flattened } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import { rawGet } from "../../tables/raw-access.ts";
import { Table } from "../../tables/table.ts";
import { nextKey } from "../../tables/traversal.ts";
import { generalText, hasMinusSign, nonFiniteText } from "../../values/number-text.ts";
import { toDouble } from "../../values/numbers.ts";
import { typeName } from "../../values/type-name.ts";
import { isNumber, type LuaValue } from "../../values/values.ts";
import { createNull } from "./null.ts";
import type { Settings } from "./settings.ts";

const special = /[^ !#-.0-[\]-~\x80-\xff]/;
const everySpecial = /* @__PURE__ */ new RegExp(special, "g");

function escaped(byte: string): string {
  if (byte === "/") return "\\/";
  return byte === "\x7f" ? "\\u007f" : JSON.stringify(byte).slice(1, -1);
}

function quoted(text: string): string {
  const content = special.test(text) ? text.replace(everySpecial, escaped) : text;
  current.state.budget?.allocate(content.length);
  return `"${content}"`;
}

class Encoder {
  private readonly site: Site;
  private readonly settings: Settings;
  private depth = 0;

  constructor(site: Site, settings: Settings) {
    this.site = site;
    this.settings = settings;
  }

  private refuse(value: LuaValue, reason: string): never {
    return fail(this.site, `Cannot serialise ${typeName(value)}: ${reason}`);
  }

  value(value: LuaValue): string {
    const { budget } = current.state;
    // A table that holds another one twice, and so on, is small, and its text is not.
    budget?.spend(1);
    budget?.allocate(32);
    if (typeof value === "string") return quoted(value);
    if (value instanceof Table) return this.table(value);
    if (isNumber(value)) return this.number(toDouble(value));
    if (typeof value === "boolean") return value ? "true" : "false";
    const isNull = value === undefined || value === current.state.part(createNull);
    return isNull ? "null" : this.refuse(value, "type not supported");
  }

  private number(value: number): string {
    const { encodeInvalidNumbers, encodeNumberPrecision } = this.settings;
    const magnitude = Math.abs(value);
    if (magnitude < Infinity) {
      const text = generalText(magnitude, encodeNumberPrecision);
      return hasMinusSign(value) ? `-${text}` : text;
    }
    if (!encodeInvalidNumbers) this.refuse(value, "must not be NaN or Inf");
    return encodeInvalidNumbers === "null" ? "null" : `${value < 0 ? "-" : ""}${nonFiniteText(value)}`;
  }

  private table(table: Table): string {
    if (++this.depth > this.settings.encodeMaxDepth) {
      fail(this.site, `Cannot serialise, excessive nesting (${this.depth})`);
    }
    const length = this.arrayLength(table);
    const text = length > 0 ? this.array(table, length) : this.object(table);
    this.depth--;
    return text;
  }

  /** The greatest key of a table that is to be an array, and 0 for any other. */
  private arrayLength(table: Table): number {
    let [count, greatest] = [0, 0];
    for (let key = nextKey(table, undefined); key !== undefined; key = nextKey(table, key)) {
      if (typeof key !== "number" || key < 1 || (key | 0) !== key) return 0;
      greatest = Math.max(greatest, key);
      count++;
    }
    const { convertsSparse, sparseRatio, sparseSafe } = this.settings;
    if (sparseRatio === 0 || greatest <= sparseSafe || greatest <= count * sparseRatio) return greatest;
    return convertsSparse ? 0 : this.refuse(table, "excessively sparse array");
  }

  private array(table: Table, length: number): string {
    let text = `[${this.value(rawGet(table, 1))}`;
    for (let key = 2; key <= length; key++) text += `,${this.value(rawGet(table, key))}`;
    return `${text}]`;
  }

  private key(key: LuaValue): string {
    if (typeof key === "string") return quoted(key);
    if (isNumber(key)) return `"${this.number(toDouble(key))}"`;
    return this.refuse(key, "table key must be a number or string");
  }

  private object(table: Table): string {
    let text = "";
    for (let key = nextKey(table, undefined); key !== undefined; key = nextKey(table, key)) {
      text += `${text === "" ? "" : ","}${this.key(key)}:${this.value(rawGet(table, key))}`;
    }
    return `{${text}}`;
  }
}

export function encodeJson(site: Site, value: LuaValue, settings: Settings): string {
  return flattened(new Encoder(site, settings).value(value));
}
