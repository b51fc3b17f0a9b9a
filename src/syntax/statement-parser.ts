// The grammar of blocks and statements.

import * as uses from "../../runtime/uses.ts";
import type * as Lua from "./ast.ts";
import { DeclarationParser } from "./declaration-parser.ts";
import { hiddenLoopLocals } from "./dialect.ts";
import { keyOf } from "./token-stream.ts";

export class StatementParser extends DeclarationParser {
  /** Where the latest statement began. */
  statementStart = 0;
  /** Where the latest label that a semicolon follows ends. */
  private lastLabelBeforeSemicolon = 0;

  /** chunk ::= block */
  chunk(): Lua.Chunk {
    const body = this.block();
    const { source, comments, previousEndLine: endLine } = this;
    this.expect("<eof>");
    return { type: "Chunk", start: 0, end: source.length, line: 1, body, comments, source, endLine };
  }

  /** block ::= {stat | ';'} [retstat [';']], and in 5.1 {stat [';']} [(retstat | 'break') [';']] */
  protected block(): Lua.Block {
    const { start, line } = this;
    const { hasOldGrammar } = this.dialect;
    const { locals } = this.enclosing;
    const statements: Lua.Statement[] = [];
    // The old grammar counts a level for each block, and the new one for each statement.
    if (hasOldGrammar) this.enterLevel();
    while (!this.atBlockEnd()) {
      if (!hasOldGrammar && this.accept(";")) continue;
      if (!hasOldGrammar) this.enterLevel();
      const statement = this.statement();
      if (!hasOldGrammar) this.levels--;
      statements.push(statement);
      this.accept(";");
      if (statement.type === "Return" || (hasOldGrammar && statement.type === "Break")) break;
    }
    if (hasOldGrammar) this.levels--;
    this.enclosing.locals = locals;
    this.markFinalLabels(statements);
    const end = Math.max(start, this.previousEnd);
    return { type: "Block", start, end, line, statements, endLine: this.line, closerStart: this.start };
  }

  private atBlockEnd(): boolean {
    const kind = this.kind;
    return kind === "end" || kind === "<eof>" || kind === "else" || kind === "elseif" || kind === "until";
  }

  /** The condition after `until` still sees the block's locals, and LuaJIT does not look past a semicolon. */
  private markFinalLabels(statements: Lua.Statement[]): void {
    if (this.at("until")) return;
    for (let index = statements.length - 1; index >= 0; index--) {
      const label = statements[index];
      if (
        label.type !== "Label" ||
        (this.dialect.hasOldGrammar && label.end <= this.lastLabelBeforeSemicolon)
      )
        return;
      label.endsBlock = true;
    }
  }

  /** stat ::= if | while | do | for | repeat | function | local | retstat | 'break' | goto | label | exprstat */
  private statement(): Lua.Statement {
    const { start, line } = this;
    this.statementStart = start;
    if (this.at("<name>")) return this.expressionStatement(start, line);
    if (this.at("if")) return this.ifStatement(start, line);
    if (this.accept("local")) return this.localStatement(start, line);
    if (this.accept("return")) return this.returnStatement(start, line);
    if (this.accept("function")) return this.functionStatement(start, line);
    if (this.accept("for")) return this.forStatement(start, line);
    if (this.accept("while")) return this.whileStatement(start, line);
    if (this.accept("repeat")) return this.repeatStatement(start, line);
    if (this.at("do")) return this.doStatement(start, line);
    if (this.accept("goto")) return this.gotoStatement(start, line);
    if (this.accept("::")) return this.label(start, line);
    if (this.accept("break")) return { type: "Break", start, end: this.previousEnd, line };
    return this.expressionStatement(start, line);
  }

  /** if ::= 'if' exp 'then' block {'elseif' exp 'then' block} ['else' block] 'end' */
  private ifStatement(start: number, line: number): Lua.If {
    const clauses = [this.ifClause()];
    while (this.at("elseif")) clauses.push(this.ifClause());
    const otherwise = this.accept("else") ? this.block() : undefined;
    this.expectClosing("end", "if", line);
    return { type: "If", start, end: this.previousEnd, line, clauses, otherwise };
  }

  private ifClause(): Lua.IfClause {
    const { start, line } = this;
    this.next();
    const condition = this.expression();
    const thenLine = this.line;
    this.expect("then");
    const body = this.block();
    return { type: "IfClause", start, end: body.end, line, condition, thenLine, body };
  }

  /** doblock ::= 'do' block 'end' */
  private doBlock(opener: "do" | "for" | "while", line: number): Lua.Block {
    this.expect("do");
    const body = this.block();
    this.expectClosing("end", opener, line);
    return body;
  }

  /** do ::= doblock */
  private doStatement(start: number, line: number): Lua.Do {
    const body = this.doBlock("do", line);
    return { type: "Do", start, end: this.previousEnd, line, body };
  }

  /** while ::= 'while' exp doblock */
  private whileStatement(start: number, line: number): Lua.While {
    const condition = this.expression();
    const body = this.doBlock("while", line);
    return { type: "While", start, end: this.previousEnd, line, condition, body };
  }

  /** repeat ::= 'repeat' block 'until' exp */
  private repeatStatement(start: number, line: number): Lua.Repeat {
    const body = this.block();
    this.expectClosing("until", "repeat", line);
    const condition = this.expression();
    return { type: "Repeat", start, end: condition.end, line, body, condition };
  }

  /** for ::= 'for' Name (numericfor | genericfor) */
  private forStatement(start: number, line: number): Lua.NumericFor | Lua.GenericFor {
    const { locals } = this.enclosing;
    const name = this.name();
    const isNumeric = this.at("=");
    if (!isNumeric && !this.at(",") && !this.at("in")) throw this.unexpected("'=' or 'in' expected");
    this.countLocals(hiddenLoopLocals(isNumeric ? "NumericFor" : "GenericFor", this.dialect) + 1, name.start);
    const loop = isNumeric ? this.numericFor(start, line, name) : this.genericFor(start, line, name);
    this.enclosing.locals = locals;
    return loop;
  }

  /** numericfor ::= '=' exp ',' exp [',' exp] doblock */
  private numericFor(start: number, line: number, name: Lua.Name): Lua.NumericFor {
    this.next();
    const from = this.expression();
    this.expect(",");
    const to = this.expression();
    const step = this.accept(",") ? this.expression() : undefined;
    const body = this.doBlock("for", line);
    return { type: "NumericFor", start, end: this.previousEnd, line, name, from, to, step, body };
  }

  /** genericfor ::= {',' Name} 'in' explist doblock */
  private genericFor(start: number, line: number, first: Lua.Name): Lua.GenericFor {
    const names = [first];
    while (this.accept(",")) names.push(this.localName());
    this.expect("in");
    const values = this.expressionList();
    const body = this.doBlock("for", line);
    return { type: "GenericFor", start, end: this.previousEnd, line, names, values, body };
  }

  /** function ::= 'function' Name {'.' Name} [':' Name] funcbody */
  private functionStatement(start: number, line: number): Lua.FunctionStatement {
    let target: Lua.Name | Lua.Index = this.name();
    while (this.accept(".")) target = this.index(target, keyOf(this.name()));
    const isMethod = this.accept(":");
    if (isMethod) target = this.index(target, keyOf(this.name()));
    const value = this.functionBody(start, line, line, isMethod);
    return { type: "FunctionStatement", start, end: value.end, line, target, value };
  }

  /** retstat ::= 'return' [explist] */
  private returnStatement(start: number, line: number): Lua.Return {
    const values = this.atBlockEnd() || this.at(";") ? [] : this.expressionList();
    return { type: "Return", start, end: this.previousEnd, line, values };
  }

  /** goto ::= 'goto' Name */
  private gotoStatement(start: number, line: number): Lua.Goto {
    const { name, end } = this.name();
    return { type: "Goto", start, end, line, label: name };
  }

  /** label ::= '::' Name '::' */
  private label(start: number, line: number): Lua.Label {
    const { name } = this.name();
    this.expect("::");
    if (this.at(";")) this.lastLabelBeforeSemicolon = this.previousEnd;
    return { type: "Label", start, end: this.previousEnd, line, name, endsBlock: false };
  }

  /** exprstat ::= call | assignment. It also finds the statements that start with a word that is not reserved. */
  private expressionStatement(start: number, line: number): Lua.Statement {
    const { hasOldGrammar, hasGoto } = this.dialect;
    const first = this.suffixedExpression();
    const assigns = this.at("=") || this.at(",");
    if ((first.type === "Call" || first.type === "MethodCall") && (hasOldGrammar || !assigns)) {
      return { type: "CallStatement", start, end: first.end, line, call: first };
    }
    // Under LuaJIT `goto` is a name, unless another name follows it.
    if (
      hasGoto &&
      first.type === "Name" &&
      first.name === "goto" &&
      this.at("<name>") &&
      this.text !== "goto"
    ) {
      return this.gotoStatement(start, line);
    }
    if (uses.lua55 && first.type === "Name" && first.name === "global" && this.atGlobalDeclaration())
      return this.globalStatement(start, line);
    if (!hasOldGrammar && !assigns) throw this.unexpected("syntax error");
    return this.assignment(first);
  }

  /** assignment ::= suffixedexp {',' suffixedexp} '=' explist */
  private assignment(first: Lua.Expression): Lua.Assignment {
    const levels = this.levels;
    const targets = [this.assignable(first)];
    while (this.accept(",")) {
      const target = this.suffixedExpression();
      if (this.levels === this.dialect.maxLevels && this.wording.tooManyTargets) {
        throw this.error(this.wording.tooManyTargets(this.levels - levels, this.enclosing.line));
      }
      this.enterLevel();
      targets.push(this.assignable(target));
    }
    // Only from 5.4 on do the targets' levels count against the values too.
    if (this.dialect.edition < 5.4) this.levels = levels;
    this.expect("=");
    const values = this.expressionList();
    this.levels = levels;
    return {
      type: "Assignment",
      start: first.start,
      end: this.previousEnd,
      line: first.line,
      targets,
      values,
    };
  }

  private assignable(target: Lua.Expression): Lua.Name | Lua.Index {
    if (target.type === "Name" || target.type === "Index") return target;
    throw this.unexpected("syntax error");
  }
}
