// Parses the type expressions of LuaLS annotations.

export interface Slot {
  /** `...` for the rest. */
  name: string;
  type: LuaType;
  isOptional: boolean;
}

export type LuaType =
  | { kind: "name"; name: string; arguments: LuaType[] }
  | { kind: "literal"; value: string | number }
  | { kind: "union" | "tuple"; members: LuaType[] }
  | { kind: "array"; element: LuaType }
  | { kind: "function"; parameters: Slot[]; results: Slot[] }
  | { kind: "record"; fields: Slot[]; others?: [key: LuaType, value: LuaType] };

export function named(name: string, ...args: LuaType[]): LuaType {
  return { kind: "name", name, arguments: args };
}

class Malformed {}

const deepest = 32;
const word = /[A-Za-z_][\w.*-]*(?<!\.)|\.\.\./y;
const quoted = /"([^"]*)"|'([^']*)'/y;

/** Reads one line of an annotation from left to right. */
export class TypeReader {
  private readonly text: string;
  private position = 0;
  private depth = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** Skips spaces before a token, unless it has to touch the last one. */
  take(token: string | RegExp, touches = false): string | undefined {
    let start = this.position;
    while (!touches && /\s/.test(this.text.charAt(start))) start++;
    if (typeof token !== "string") token.lastIndex = start;
    const found = typeof token === "string" ? token : token.exec(this.text)?.[0];
    if (found === undefined || !this.text.startsWith(found, start)) return undefined;
    this.position = start + found.length;
    return found;
  }

  name(): string | undefined {
    return this.take(word);
  }

  /** The description that ends the line. */
  rest(): string {
    return this.text
      .slice(this.position)
      .replace(/^\s*(#|@|--|-(?=\s))?/, "")
      .trim();
  }

  /** Reads nothing if no type is there. */
  type(): LuaType | undefined {
    const start = this.position;
    try {
      return this.union();
    } catch (thrown) {
      if (!(thrown instanceof Malformed)) throw thrown;
      this.position = start;
      this.depth = 0;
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

  private list<Item>(closer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(closer)) {
      items.push(item());
      if (this.take(/[,;]/y)) continue;
      this.expect(closer);
      break;
    }
    return items;
  }

  // union ::= primary {'[]' | '?'} {'|' union}
  private union(): LuaType {
    const members: LuaType[] = [];
    const { depth } = this;
    do {
      this.descend();
      let type = this.primary();
      for (let mark = this.suffix(); mark; mark = this.suffix()) {
        this.descend();
        type =
          mark === "?" ? { kind: "union", members: [type, named("nil")] } : { kind: "array", element: type };
      }
      members.push(type);
      this.depth = depth;
    } while (this.take("|"));
    return members.length === 1 ? members[0] : { kind: "union", members };
  }

  private suffix(): string | undefined {
    return this.take(/\[\]|\?/y, true);
  }

  private primary(): LuaType {
    if (this.take("(")) {
      const inner = this.union();
      this.expect(")");
      return inner;
    }
    if (this.take("[")) return { kind: "tuple", members: this.list("]", () => this.union()) };
    if (this.take("{")) return this.record();
    if (this.take(/`[^`]*`/y)) return named("string");
    if (this.take(/(async\s+)?fun\s*\(/y)) return this.function();
    const text = this.take(quoted);
    // Older annotations quote a string twice: '"left"'.
    if (text) return { kind: "literal", value: text.slice(1, -1).replace(/^(["'])(.*)\1$/, "$2") };
    const digits = this.take(/-?\d{1,15}(\.\d{1,15})?/y);
    if (digits) return { kind: "literal", value: Number(digits) };
    const name = this.expect(word);
    return named(name, ...(this.take("<", true) ? this.list(">", () => this.union()) : []));
  }

  // slot ::= name ['?'] [':' union]
  private slot(name = this.expect(word)): Slot {
    const isOptional = this.take("?") !== undefined;
    return { name, isOptional, type: this.take(":") ? this.union() : named("any") };
  }

  // function ::= 'fun' '(' slots ')' [':' result {',' result}]
  private function(): LuaType {
    const parameters = this.list(")", () => this.slot());
    const result = (): Slot => {
      const isRest = this.take(/\.\.\.:?/y) !== undefined;
      if (!isRest) this.take(/\w+:/y);
      return { name: isRest ? "..." : "", isOptional: false, type: isRest ? named("any") : this.union() };
    };
    const results = this.take(":") ? [result()] : [];
    // Inside a list, a comma belongs to the list.
    while (results.length > 0 && this.depth === 1 && this.take(",", true)) results.push(result());
    return { kind: "function", parameters, results };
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
