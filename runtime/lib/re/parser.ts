// Reads the notation of `re` into a pattern's tree.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { raise } from "../../errors/errors.ts";
import { index } from "../../tables/indexing.ts";
import { typeName } from "../../values/type-name.ts";
import { type LuaValue, type Results, truthy } from "../../values/values.ts";
import { characterClasses } from "../lpeg/classes.ts";
import * as make from "../lpeg/combinators.ts";
import { grammar } from "../lpeg/grammar.ts";
import { transformed } from "../lpeg/operators.ts";
import { toNode } from "../lpeg/pattern.ts";
import { allBytes, difference, type Symbols, symbolsBetween, symbolsIn } from "../lpeg/symbols.ts";
import { always, type CaptureKind, type Node, never, type Rule } from "../lpeg/tree.ts";

const blank = /(?:[\t-\r ]|--[^\n]*)*/y;
const name = /[A-Za-z_]\w*/y;
const digits = /\d+/y;
const quoted = /'[^']*'|"[^"]*"/y;
/** What may stand after a sequence, beside the next rule. */
const sequenceEnd = /[/)}]|[:~|]}|$/y;

const brackets: [open: string, close: string, kind: CaptureKind][] = [
  ["{~", "~}", "substitution"],
  ["{|", "|}", "table"],
  ["{", "}", "text"],
];

/** `%alpha`, its short form `%a`, and the complement `%A`, as in Lua's own patterns. */
function predefined(wanted: string): Symbols | undefined {
  if (wanted === "nl") return symbolsIn("\n");
  for (const [full, symbols] of characterClasses()) {
    const letter = full === "alnum" ? "w" : full === "print" ? undefined : full[0];
    if (wanted === full || wanted === letter) return symbols;
    if (wanted === letter?.toUpperCase()) return difference(allBytes, symbols);
  }
  return undefined;
}

/** The match-time function behind `=name`. */
function repeatsText(_site: Site, subject: LuaValue, position: LuaValue, text: LuaValue): Results {
  const isThere = typeof text === "string" && (subject as string).startsWith(text, (position as number) - 1);
  return isThere ? (position as number) + text.length : undefined;
}

/** A method that gives `undefined` has found no such thing, and has consumed nothing. */
class Parser {
  private readonly text: string;
  private readonly definitions: LuaValue;
  private offset = 0;
  private isInGrammar = false;

  constructor(text: string, definitions: LuaValue) {
    this.text = text;
    this.definitions = definitions;
  }

  whole(): Node {
    const node = this.expression();
    return this.offset === this.text.length ? node : this.complain();
  }

  private complain(): never {
    const rest = this.text.slice(this.offset);
    return raise(`pattern error near '${rest.length > 20 ? `${rest.slice(0, 21)}...` : rest}'`);
  }

  private take(token: string | RegExp): string | undefined {
    if (typeof token !== "string") token.lastIndex = this.offset;
    const found = typeof token === "string" ? token : token.exec(this.text)?.[0];
    if (found === undefined || !this.text.startsWith(found, this.offset)) return undefined;
    this.offset += found.length;
    return found;
  }

  private attempt<Found>(read: () => Found | undefined): Found | undefined {
    const { offset } = this;
    const found = read();
    if (found === undefined) this.offset = offset;
    return found;
  }

  private sees(read: () => unknown): boolean {
    const { offset } = this;
    const found = read();
    this.offset = offset;
    return found !== undefined;
  }

  /** A token, and the blanks after it. */
  private token(token: string | RegExp): string | undefined {
    const found = this.take(token);
    if (found !== undefined) this.take(blank);
    return found;
  }

  /** `name <-` */
  private ruleName(): string | undefined {
    return this.attempt(() => {
      const found = this.token(name);
      return found && this.take("<-") && found;
    });
  }

  /** `rule+`, or `sequence ("/" sequence)*` */
  private expression(): Node {
    this.take(blank);
    if (this.sees(() => this.ruleName())) return this.grammar();
    let node = this.sequence();
    while (this.token("/")) node = make.choice(node, this.sequence());
    return node;
  }

  private grammar(): Node {
    const wasInGrammar = this.isInGrammar;
    this.isInGrammar = true;
    const rules = new Map<string, Rule>();
    for (let next = this.ruleName(); next !== undefined; next = this.ruleName()) {
      if (rules.has(next)) raise(`'${next}' already defined as a rule`);
      rules.set(next, { name: next, body: this.expression() });
    }
    this.isInGrammar = wasInGrammar;
    return grammar(nativeSite, [...rules.values()]);
  }

  private sequence(): Node {
    let node = always;
    for (let next = this.prefixed(); next !== undefined; next = this.prefixed())
      node = make.sequence(node, next);
    return this.sees(() => this.take(sequenceEnd) ?? this.ruleName()) ? node : this.complain();
  }

  /** `"&" prefixed`, `"!" prefixed`, or `primary suffix*` */
  private prefixed(): Node | undefined {
    return this.attempt(() => {
      const operator = this.token(/[&!]/y);
      let node = operator ? this.prefixed() : this.primary();
      if (node === undefined) return undefined;
      if (operator) return operator === "&" ? make.and(node) : make.not(node);
      for (;;) {
        this.take(blank);
        const body: Node = node;
        node = this.attempt(() => this.suffix(body));
        if (node === undefined) return body;
      }
    });
  }

  private suffix(body: Node): Node | undefined {
    const operator = this.take(/[+*?]|\^[-+]?\d+/y);
    if (operator !== undefined) {
      const count = { "+": 1, "*": 0, "?": -1 }[operator] ?? Number(operator.slice(1)) + 0;
      return /^\^\d/.test(operator) ? make.exactly(body, count) : make.repeated(nativeSite, body, count);
    }
    const arrow = this.token(/[-=~>]>/y);
    if (arrow === undefined) return undefined;
    if (arrow === "->" && this.take("{}")) return make.capture("table", body);
    const value = arrow === "->" ? (this.constant() ?? this.defined()) : this.defined();
    if (value === undefined) return undefined;
    if (arrow === "->") return transformed(body, value, raise);
    if (arrow === ">>") return make.capture("accumulator", body, [value]);
    if (typeof value !== "function") raise(`function expected after '${arrow}', got ${typeName(value)}`);
    return make.capture(arrow === "=>" ? "matchTime" : "fold", body, [value]);
  }

  private constant(): LuaValue {
    const number = this.take(digits);
    return number === undefined ? this.take(quoted)?.slice(1, -1) : Number(number);
  }

  private lookUp(key: string): LuaValue {
    const value = truthy(this.definitions) ? index(nativeSite, this.definitions, key) : undefined;
    return truthy(value) ? value : undefined;
  }

  private defined(): LuaValue {
    const key = this.take(name);
    return key && (this.lookUp(key) ?? raise(`undefined name: ${key}`));
  }

  /** `"%" name` */
  private namedPattern(): Node | undefined {
    const key = this.attempt(() => this.take("%") && this.take(name));
    if (key === undefined) return undefined;
    const value = this.lookUp(key);
    if (value !== undefined) return toNode(nativeSite, value) ?? raise(`name '${key}' is not a pattern`);
    return make.oneOf(predefined(key) ?? raise(`name '${key}' undefined`));
  }

  /** `"[" "^"? item+ "]"`, where the first item may be `]`. */
  private characterClass(): Node | undefined {
    if (!this.take("[")) return undefined;
    const isNegated = this.take("^");
    let node = never;
    do {
      const named = this.namedPattern();
      const item = named ? "" : this.take(/.(-[^\]])?/sy);
      if (item === undefined) return undefined;
      node = make.choice(node, named ?? make.oneOf(symbolsBetween(item[0] + item.at(-1))));
    } while (!this.take("]"));
    return isNegated ? make.without(make.bytes(1), node) : node;
  }

  private enclosed(open: string, close: string): Node | undefined {
    return this.attempt(() => {
      const body = this.take(open) ? this.expression() : undefined;
      return body && this.take(close) ? body : undefined;
    });
  }

  /** `"{:" (name ":")? expression ":}"` */
  private group(): Node | undefined {
    if (!this.take("{:")) return undefined;
    const key = this.take(/[A-Za-z_]\w*:/y)?.slice(0, -1);
    const body = this.expression();
    if (!this.take(":}")) return undefined;
    return key === undefined ? make.capture("group", body) : make.capture("named", body, [key]);
  }

  private capture(): Node | undefined {
    if (this.take("{}")) return make.capture("position", always);
    const group = this.attempt(() => this.group());
    if (group) return group;
    for (const [open, close, kind] of brackets) {
      const body = this.enclosed(open, close);
      if (body) return make.capture(kind, body);
    }
    return undefined;
  }

  /** `name`, or the older `<name>` */
  private reference(): Node | undefined {
    if (this.sees(() => this.ruleName())) return undefined;
    const key = this.take(name) ?? this.take(/<[A-Za-z_]\w*>/y)?.slice(1, -1);
    if (key === undefined) return undefined;
    return this.isInGrammar ? make.variable(key) : raise(`rule '${key}' used outside a grammar`);
  }

  private primary(): Node | undefined {
    const text = this.take(quoted);
    if (text !== undefined) return make.literal(text.slice(1, -1));
    if (this.take(".")) return make.bytes(1);
    const group = this.attempt(() => this.take("=") && this.take(name));
    if (group) return make.capture("matchTime", make.capture("back", always, [group]), [repeatsText]);
    return (
      this.enclosed("(", ")") ??
      this.attempt(() => this.characterClass()) ??
      this.attempt(() => this.capture()) ??
      this.namedPattern() ??
      this.reference()
    );
  }
}

export function parseNotation(text: string, definitions: LuaValue): Node {
  return new Parser(text, definitions).whole();
}
