// The grammar of expressions.

import type * as Lua from "./ast.ts";
import { keyOf, TokenStream } from "./token-stream.ts";
import type { TokenKind } from "./tokens.ts";

const loosestFirst: Lua.BinaryOperator[][] = [
  ["or"],
  ["and"],
  ["<", ">", "<=", ">=", "~=", "=="],
  ["|"],
  ["~"],
  ["&"],
  ["<<", ">>"],
  [".."],
  ["+", "-"],
  ["*", "/", "//", "%"],
  ["^"],
];
const precedences = new Map<TokenKind, number>(
  loosestFirst.flatMap((operators, index) => operators.map((operator) => [operator, index + 1] as const)),
);
/** Only `^` binds tighter than a unary operator. */
const unaryPrecedence = loosestFirst.length - 1;

export abstract class ExpressionParser extends TokenStream {
  protected abstract block(): Lua.Block;

  /** explist ::= exp {',' exp} */
  protected expressionList(): Lua.Expression[] {
    const list = [this.expression()];
    while (this.accept(",")) list.push(this.expression());
    return list;
  }

  /** exp ::= (unop exp | simpleexp) {binop exp}, with the operators that bind tighter than `floor` */
  protected expression(floor = 0): Lua.Expression {
    this.enterLevel();
    const { start, line } = this;
    let left = this.unaryExpression();
    for (;;) {
      const precedence = precedences.get(this.kind) ?? 0;
      if (precedence <= floor) break;
      const operator = this.kind as Lua.BinaryOperator;
      const operatorSpan = { start: this.start, end: this.end, line: this.line };
      this.next();
      const right = this.expression(operator === ".." || operator === "^" ? precedence - 1 : precedence);
      const endLine = this.previousEndLine;
      left = { type: "Binary", start, end: right.end, line, operator, operatorSpan, left, right, endLine };
    }
    this.levels--;
    return left;
  }

  /** unop ::= '-' | 'not' | '#' | '~' */
  private unaryExpression(): Lua.Expression {
    const { kind: operator, start, line } = this;
    if (operator !== "-" && operator !== "not" && operator !== "#" && operator !== "~") {
      return this.simpleExpression();
    }
    this.next();
    const operand = this.expression(unaryPrecedence);
    return { type: "Unary", start, end: operand.end, line, operator, operand };
  }

  /** simpleexp ::= 'nil' | 'true' | 'false' | Numeral | String | '...' | 'function' funcbody | table | suffixedexp */
  private simpleExpression(): Lua.Expression {
    const { kind, start, end, line } = this;
    switch (kind) {
      case "nil":
        this.next();
        return { type: "Nil", start, end, line };
      case "true":
      case "false":
        this.next();
        return { type: "Boolean", start, end, line, value: kind === "true" };
      case "<number>":
        return this.numeral();
      case "<string>":
        return this.string();
      case "...":
        if (!this.enclosing.isVararg) throw this.unexpected("cannot use '...' outside a vararg function");
        this.next();
        return { type: "Vararg", start, end, line };
      case "function":
        this.next();
        return this.functionBody(start, line, this.endLine, false);
      case "{":
        return this.table();
      default:
        return this.suffixedExpression();
    }
  }

  private numeral(): Lua.Expression {
    const { start, end, line, number: value, text } = this;
    this.next();
    if (typeof value === "number") return { type: "Float", start, end, line, value };
    if (this.dialect.hasIntegers) return { type: "Integer", start, end, line, value };
    return { type: "BoxedInteger", start, end, line, value, isUnsigned: /u/i.test(text) };
  }

  private string(): Lua.StringLiteral {
    const { start, end, line, text } = this;
    this.next();
    return { type: "String", start, end, line, value: text };
  }

  /** primaryexp ::= Name | '(' exp ')' */
  private primaryExpression(): Lua.Expression {
    if (this.at("<name>")) return this.name();
    const { start, line } = this;
    if (!this.accept("(")) throw this.unexpected("unexpected symbol");
    const expression = this.expression();
    this.expectClosing(")", "(", line);
    return { type: "Parenthesized", start, end: this.previousEnd, line, expression };
  }

  /** suffixedexp ::= primaryexp {'.' Name | '[' exp ']' | ':' Name args | args} */
  protected suffixedExpression(): Lua.Expression {
    let expression = this.primaryExpression();
    for (;;) {
      switch (this.kind) {
        case ".":
          this.next();
          expression = this.index(expression, keyOf(this.name()));
          break;
        case "[":
          expression = this.index(expression, this.bracketedKey());
          break;
        case ":":
          this.next();
          expression = this.call(expression, keyOf(this.name()));
          break;
        case "(":
        case "{":
        case "<string>":
          expression = this.call(expression);
          break;
        default:
          return expression;
      }
    }
  }

  /** Builds the node once its key has been read. */
  protected index(object: Lua.Expression, key: Lua.Expression): Lua.Index {
    const { start, line } = object;
    return { type: "Index", start, end: this.previousEnd, line, object, key, endLine: this.previousEndLine };
  }

  /** key ::= '[' exp ']' */
  private bracketedKey(): Lua.Expression {
    this.next();
    const key = this.expression();
    this.expect("]");
    return key;
  }

  protected call(prefix: Lua.Expression, method?: Lua.StringLiteral): Lua.Call | Lua.MethodCall {
    const { start, line } = prefix;
    const callLine = this.dialect.callsAtStart ? line : this.endLine;
    const list = this.argumentList(callLine);
    const end = this.previousEnd;
    return method
      ? { type: "MethodCall", start, end, line, object: prefix, method, arguments: list, callLine }
      : { type: "Call", start, end, line, callee: prefix, arguments: list, callLine };
  }

  /** args ::= '(' [explist] ')' | table | String */
  private argumentList(callLine: number): Lua.Expression[] {
    if (this.at("<string>")) return [this.string()];
    if (this.at("{")) return [this.table()];
    if (!this.at("(")) throw this.unexpected("function arguments expected");
    if (this.dialect.hasOldGrammar && this.line !== this.previousEndLine) {
      throw this.unexpected("ambiguous syntax (function call x new statement)");
    }
    this.next();
    const list = this.at(")") ? [] : this.expressionList();
    this.expectClosing(")", "(", callLine);
    return list;
  }

  /** table ::= '{' [field {(',' | ';') field} [',' | ';']] '}' */
  protected table(): Lua.TableConstructor {
    const { start, line } = this;
    const fields: Lua.Field[] = [];
    this.next();
    while (!this.at("}")) {
      fields.push(this.field());
      if (!this.accept(",") && !this.accept(";")) break;
    }
    this.expectClosing("}", "{", line);
    return { type: "Table", start, end: this.previousEnd, line, fields };
  }

  /** field ::= key '=' exp | Name '=' exp | exp */
  private field(): Lua.Field {
    const { start, line } = this;
    let key: Lua.Expression;
    if (this.at("[")) {
      key = this.bracketedKey();
    } else {
      const value = this.expression();
      if (value.type !== "Name" || !this.at("="))
        return { type: "Field", start, end: value.end, line, value };
      key = keyOf(value);
    }
    this.expect("=");
    const value = this.expression();
    return { type: "Field", start, end: value.end, line, key, value };
  }

  /** funcbody ::= '(' [parlist [Name]] ')' block 'end'. Messages place the function on `definedLine`. */
  protected functionBody(
    start: number,
    line: number,
    definedLine: number,
    isMethod: boolean,
  ): Lua.FunctionExpression {
    const parametersStart = this.start;
    const parameters: Lua.Name[] = [];
    if (isMethod)
      parameters.push({ type: "Name", start: this.start, end: this.start, line: this.line, name: "self" });
    const outer = this.enclosing;
    this.enclosing = { line: definedLine, isVararg: false, locals: parameters.length };
    this.expect("(");
    const isVararg = !this.at(")") && this.parameterList(parameters);
    this.enclosing.isVararg = isVararg;
    if (isVararg && this.dialect.hasArgTable) this.countLocals(1);
    const varargName = isVararg && this.dialect.hasNamedVarargs && this.at("<name>") && this.name();
    this.expect(")");
    const body = this.block();
    this.enclosing = outer;
    this.expectClosing("end", "function", definedLine);
    const { previousEnd: end, previousEndLine: endLine } = this;
    return {
      type: "Function",
      start,
      end,
      line,
      parameters,
      isMethod,
      isVararg,
      ...(varargName && { varargName }),
      parametersStart,
      body,
      endLine,
    };
  }

  /** parlist ::= {Name ','} (Name | '...'). Tells whether it ends in dots. */
  private parameterList(parameters: Lua.Name[]): boolean {
    do {
      if (this.accept("...")) return true;
      if (!this.at("<name>")) throw this.unexpected("<name> or '...' expected");
      parameters.push(this.localName());
    } while (this.accept(","));
    return false;
  }
}
