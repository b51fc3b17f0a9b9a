// The grammar of `local` and `global`.

import type * as Lua from "./ast.ts";
import { ExpressionParser } from "./expression-parser.ts";

type Attribute = Lua.LocalName["attribute"];

export abstract class DeclarationParser extends ExpressionParser {
  /** local ::= 'local' 'function' Name funcbody | 'local' [attrib] Name [attrib] {',' Name [attrib]} ['=' explist] */
  protected localStatement(start: number, line: number): Lua.Local | Lua.LocalFunction {
    const { start: keywordStart, line: keywordLine } = this;
    if (this.accept("function")) {
      const name = this.localName();
      const value = this.functionBody(keywordStart, keywordLine, this.endLine, false);
      return { type: "LocalFunction", start, end: value.end, line, name, value };
    }
    const common = this.dialect.hasGlobalDeclarations ? this.attribute() : undefined;
    const names: Lua.LocalName[] = [];
    do {
      const name = this.localName();
      const attribute = this.attribute() ?? common;
      if (attribute === "close" && names.some((other) => other.attribute === "close"))
        throw this.errorOfMeaning("multiple to-be-closed variables in local list", name.start);
      names.push(attribute ? { ...name, attribute } : name);
    } while (this.accept(","));
    const values = this.accept("=") ? this.expressionList() : [];
    return { type: "Local", start, end: this.previousEnd, line, names, values };
  }

  /** Whether the word `global`, which has just been read, starts a declaration. Otherwise it is a name. */
  protected atGlobalDeclaration(): boolean {
    const { kind } = this;
    return (
      this.dialect.hasGlobalDeclarations &&
      (kind === "<name>" || kind === "function" || kind === "<" || kind === "*")
    );
  }

  /** global ::= 'global' 'function' Name funcbody | 'global' [attrib] ('*' | Name [attrib] {',' Name [attrib]} ['=' explist]) */
  protected globalStatement(start: number, line: number): Lua.Statement {
    const { start: keywordStart, line: keywordLine } = this;
    if (this.accept("function")) {
      const target = this.name();
      const value = this.functionBody(keywordStart, keywordLine, this.endLine, false);
      return { type: "FunctionStatement", start, end: value.end, line, target, value, declares: true };
    }
    const common = this.globalAttribute();
    if (this.at("*")) {
      const span = { start: this.start, end: this.end, line: this.line };
      this.next();
      const names = [{ type: "GlobalName" as const, ...span, name: "*", ...common }];
      return { type: "Global", start, end: span.end, line, names };
    }
    const targets: (Lua.Name & { attribute?: "const" })[] = [];
    do targets.push({ ...this.name(), ...common, ...this.globalAttribute() });
    while (this.accept(","));
    if (!this.accept("=")) {
      const names = targets.map((name) => ({ ...name, type: "GlobalName" as const }));
      return { type: "Global", start, end: this.previousEnd, line, names };
    }
    // As in an assignment, each target takes a level of nesting.
    for (const _ of targets) this.enterLevel();
    const values = this.expressionList();
    this.levels -= targets.length;
    return { type: "Assignment", start, end: this.previousEnd, line, targets, values, declares: true };
  }

  private globalAttribute(): { attribute: "const" } | undefined {
    const { start } = this;
    const attribute = this.attribute();
    if (attribute === "close") throw this.errorOfMeaning("global variables cannot be to-be-closed", start);
    return attribute && { attribute };
  }

  /** attrib ::= '<' Name '>' */
  private attribute(): Attribute {
    if (!this.dialect.hasClose || !this.accept("<")) return undefined;
    const { name, start } = this.name();
    this.expect(">");
    if (name === "const" || name === "close") return name;
    throw this.errorOfMeaning(`unknown attribute '${name}'`, start);
  }
}
