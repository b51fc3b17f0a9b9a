// Parses the type expressions of LuaLS annotations.

export interface Slot {
  /** `...` for the rest. */
  name: string;
  /** What 5.5's `...name` calls the rest. */
  restName?: string;
  type: LuaType;
  isOptional: boolean;
}

export interface Generic {
  name: string;
  bound?: LuaType;
}

export interface FunctionType {
  kind: "function";
  generics: Generic[];
  parameters: Slot[];
  results: Slot[];
}

export type LuaType =
  | { kind: "name"; name: string; arguments: LuaType[] }
  | { kind: "literal"; value: string | number }
  | { kind: "union" | "tuple"; members: LuaType[] }
  | { kind: "array"; element: LuaType }
  | FunctionType
  | { kind: "record"; fields: Slot[]; others?: [key: LuaType, value: LuaType] };

export function named(name: string, ...args: LuaType[]): LuaType {
  return { kind: "name", name, arguments: args };
}

class Malformed {}

const deepest = 32;
const word = /[\p{L}_][\p{L}\p{N}_.*-]*(?<!\.)|\.\.\./uy;
/** A long string has no comma, which tells it from a tuple of tuples. */
const quoted = /"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'|\[(=*)\[[^\][,\n]*\]\3\]/y;
const escapes: Record<string, string> = { n: "\n", r: "\r", t: "\t" };
const spaces = /[^\S\n]*/y;
/** Spaces, remarks and line ends, up to the next tag. */
const gap = /(?:[^\S\n]|(?:#|--).*|\n(?![^\S\n]*@)){0,10000}/y;

function unquote(text: string): string {
  if (text.startsWith("[")) return text.replace(/^\[=*\[|\]=*\]$/g, "");
  const inner = text.slice(1, -1).replace(/\\(.)/g, (_, letter) => escapes[letter] ?? letter);
  // Older annotations quote a string twice: '"left"'.
  return inner.replace(/^(["'])(.*)\1$/, "$2");
}

/** Reads the lines of an annotation from left to right. Only an unfinished type goes on into the next line. */
export class TypeReader {
  /** The type parameters that are written as `` `T` ``: a string names their type, which TypeScript cannot follow. */
  readonly captured = new Set<string>();
  private readonly text: string;
  private position = 0;
  private depth = 0;
  private openBrackets = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** Skips spaces before a token, unless it has to touch the last one. */
  take(token: string | RegExp, touches = false): string | undefined {
    const start = touches ? this.position : this.after(this.openBrackets > 0 ? gap : spaces);
    if (typeof token !== "string") token.lastIndex = start;
    const found = typeof token === "string" ? token : token.exec(this.text)?.[0];
    if (found === undefined || !this.text.startsWith(found, start)) return undefined;
    this.position = start + found.length;
    return found;
  }

  name(): string | undefined {
    return this.take(word);
  }

  /** What is left of the line, as it stands. */
  line(): string {
    return this.take(/[^\n]*/y, true) as string;
  }

  /** The description that ends the line. */
  rest(): string {
    return this.line()
      .replace(/^\s*(#|@|--|-(?=\s))?/, "")
      .trim();
  }

  /** Moves to the next line, if there is one. */
  nextLine(): boolean {
    this.line();
    return this.take("\n", true) !== undefined;
  }

  /** Reads nothing if no type is there. */
  type(): LuaType | undefined {
    return this.attempt(() => this.union());
  }

  /** Several results, as in `(boolean, string)`. Reads nothing if that is not what follows. */
  resultsInParentheses(): Slot[] | undefined {
    return this.attempt(() => {
      this.expect("(");
      const results = this.list(")", () => this.result());
      // One type in parentheses may go on, as in `(A | B)[]`.
      if (results.length === 1 && this.take(/\[\]|\?|[^\S\n]*\|/y, true)) throw new Malformed();
      return results;
    });
  }

  // generics ::= name [':' union] {',' generics}
  generics(): Generic[] {
    const generics: Generic[] = [];
    do {
      const name = this.name();
      if (name !== undefined) generics.push({ name, bound: this.take(":") ? this.type() : undefined });
    } while (this.take(","));
    return generics;
  }

  private after(skipped: RegExp): number {
    skipped.lastIndex = this.position;
    skipped.test(this.text);
    return skipped.lastIndex;
  }

  private attempt<Result>(read: () => Result): Result | undefined {
    const { position, depth, openBrackets } = this;
    try {
      return read();
    } catch (thrown) {
      if (!(thrown instanceof Malformed)) throw thrown;
      Object.assign(this, { position, depth, openBrackets });
      return undefined;
    }
  }

  private expect(token: string | RegExp): string {
    const found = this.take(token);
    if (found === undefined) throw new Malformed();
    return found;
  }

  private descend(): void {
    if (++this.depth > deepest) throw new Malformed();
  }

  /** The end of a line separates items as a comma does. */
  private list<Item>(closer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    this.openBrackets++;
    while (!this.take(closer)) {
      items.push(item());
      if (this.take(/[,;]/y) || this.text.slice(this.position, this.after(gap)).includes("\n")) continue;
      this.expect(closer);
      break;
    }
    this.openBrackets--;
    return items;
  }

  // union ::= primary {'[]' | '?'} {'|' union}
  private union(): LuaType {
    const members: LuaType[] = [];
    const { depth } = this;
    if (this.openBrackets > 0) this.take("|");
    do {
      this.descend();
      let type = this.primary();
      for (let mark = this.suffix(); mark; mark = this.suffix()) {
        this.descend();
        type =
          mark === "[]" ? { kind: "array", element: type } : { kind: "union", members: [type, named("nil")] };
      }
      members.push(type);
      this.depth = depth;
    } while (this.take(/\|([^\S\n]*\n(?![^\S\n]*[@|]))?/y));
    return members.length === 1 ? members[0] : { kind: "union", members };
  }

  private suffix(): string | undefined {
    return this.take(/\[\]| *\?/y, true);
  }

  private primary(): LuaType {
    if (this.take("(")) {
      const [inner, ...more] = this.list(")", () => this.union());
      if (inner === undefined || more.length > 0) throw new Malformed();
      return inner;
    }
    const text = this.take(quoted);
    if (text) return { kind: "literal", value: unquote(text) };
    if (this.take("[")) return { kind: "tuple", members: this.list("]", () => this.union()) };
    if (this.take("{")) return this.record();
    const captured = this.take(/`[^`\n]*`/y);
    if (captured) {
      this.captured.add(captured.slice(1, -1));
      return named("string");
    }
    if (this.take(/(async\s+)?fun(?= *[(<])/y)) return this.function();
    const digits = this.take(/0x[\da-f]{1,12}|-?\d{1,15}(\.\d{1,15})?/iy);
    if (digits) return { kind: "literal", value: Number(digits) };
    const name = this.expect(word);
    return named(name, ...(this.take("<", true) ? this.list(">", () => this.union()) : []));
  }

  // slot ::= name ['?'] [':' union]
  private slot(name = this.expect(word)): Slot {
    const isOptional = this.take("?") !== undefined;
    return { name, isOptional, type: this.take(":") ? this.union() : named("any") };
  }

  // result ::= '...' [':' union] | [name ['?'] ':'] union ['...']
  private result(): Slot {
    if (this.take("...")) return this.slot("...");
    const isOptional = this.take(/\w+\??:/y)?.endsWith("?:") ?? false;
    const type = this.union();
    return { name: this.take("...") ?? "", isOptional, type };
  }

  // function ::= 'fun' ['<' generics '>'] '(' slots ')' [':' (results | '(' results ')')]
  private function(): FunctionType {
    const generics = this.take("<") ? this.generics() : [];
    if (generics.length > 0) this.expect(">");
    this.expect("(");
    const parameters = this.list(")", () => this.slot());
    const type: FunctionType = { kind: "function", generics, parameters, results: [] };
    if (!this.take(/:([^\S\n]*\n(?![^\S\n]*@))?/y)) return type;
    // What turns out to be one type is read again, which must not double the work at every level.
    const enclosed = this.depth <= 4 ? this.resultsInParentheses() : undefined;
    type.results = enclosed ?? [this.result()];
    // Inside a list, a comma belongs to the list.
    while (!enclosed && this.depth === 1 && this.take(",", true)) type.results.push(this.result());
    return type;
  }

  // record ::= '{' {slot | '[' union ']' ':' union} '}'
  private record(): LuaType {
    const record: LuaType = { kind: "record", fields: [] };
    this.list("}", () => {
      if (!this.take("[")) return record.fields.push(this.slot());
      const key = this.union();
      this.expect("]");
      if (key.kind === "literal") return record.fields.push(this.slot(String(key.value)));
      record.others = [key, this.slot("").type];
      return 0;
    });
    return record;
  }
}
