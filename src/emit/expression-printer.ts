// Prints the common types of expression, and maps each token to the innermost node around it that has an origin.

import type * as Js from "estree";
import { Output } from "./output.ts";
import { Precedence, precedenceOf } from "./precedence.ts";

export abstract class ExpressionPrinter extends Output {
  protected isInGenerator = false;

  protected abstract function(node: Js.FunctionExpression): void;
  protected abstract rare(node: Js.Node): void;

  /** Prints an expression, in parentheses if it binds less tightly than `least`. */
  protected expression(node: Js.Node, least: number = Precedence.loosest): void {
    const outer = this.origin;
    switch (node.type) {
      case "Identifier":
        this.identifier(node);
        return;
      case "BinaryExpression":
      case "LogicalExpression":
        this.binary(node, least);
        break;
      case "Literal":
        if (least > Precedence.literal) this.parenthesized(node);
        else this.literal(node);
        return;
      case "CallExpression":
        this.origin = node.origin ?? outer;
        this.unclosedCall(node);
        this.punctuation(")");
        break;
      case "MemberExpression":
        this.member(node);
        break;
      case "Twofold":
        this.origin = node.origin ?? outer;
        this.expression(this.isInGenerator ? node.inTwin(node.plain) : node.plain, least);
        break;
      case "AssignmentExpression":
        if (least > Precedence.loosest) this.parenthesized(node);
        else this.assignment(node);
        break;
      case "ConditionalExpression":
        if (least > Precedence.conditional) this.parenthesized(node);
        else this.conditional(node);
        break;
      case "UnaryExpression":
        if (least > Precedence.unary) this.parenthesized(node);
        else this.unary(node);
        break;
      default:
        this.otherExpression(node, least);
    }
    this.origin = outer;
  }

  private otherExpression(node: Js.Node, least: number): void {
    const { type } = node;
    const isLoose =
      type === "YieldExpression" ||
      type === "FunctionExpression" ||
      type === "ArrowFunctionExpression" ||
      type === "ObjectExpression";
    if (isLoose && least > Precedence.loosest) {
      this.parenthesized(node);
      return;
    }
    this.origin = node.origin ?? this.origin;
    switch (node.type) {
      case "YieldExpression":
        this.token(node.delegate ? "yield* " : "yield ");
        this.expression(node.argument as Js.Expression);
        break;
      case "SequenceExpression":
        this.punctuation("(");
        this.list(node.expressions);
        this.punctuation(")");
        break;
      case "ArrayExpression":
        this.punctuation("[");
        this.list(node.elements as Js.Node[]);
        this.punctuation("]");
        break;
      case "SpreadElement":
      case "RestElement":
        this.punctuation("...");
        this.expression(node.argument);
        break;
      case "NewExpression":
        this.token("new ");
        this.expression(node.callee, Precedence.member);
        this.punctuation("(");
        this.list(node.arguments);
        this.punctuation(")");
        break;
      case "FunctionExpression":
        this.function(node);
        break;
      default:
        this.rare(node);
    }
  }

  private literal({ raw, value }: Js.Literal): void {
    this.startToken();
    if (raw === undefined) this.writeNumber(value as number);
    else this.write(raw);
  }

  protected identifier({ name, origin, originalName }: Js.Identifier): void {
    if (origin === undefined) this.token(name);
    else this.tokenFrom(name, origin, originalName);
  }

  protected list(nodes: Js.Node[]): void {
    for (let index = 0; index < nodes.length; index++) {
      if (index > 0) this.punctuation(", ");
      this.expression(nodes[index]);
    }
  }

  protected parenthesized(node: Js.Node): void {
    this.punctuation("(");
    this.expression(node);
    this.punctuation(")");
  }

  private binary(node: Js.BinaryExpression | Js.LogicalExpression, least: number): void {
    const precedence = precedenceOf(node.operator);
    if (least > precedence) {
      this.parenthesized(node);
      return;
    }
    const isCoalescing = precedence === Precedence.coalescing;
    this.origin = node.origin ?? this.origin;
    this.expression(node.left, isCoalescing ? Precedence.bitOr : precedence);
    this.infix(node.operator);
    this.expression(node.right, isCoalescing ? Precedence.bitOr : precedence + 1);
  }

  private unary({ origin, operator, argument }: Js.UnaryExpression): void {
    this.origin = origin ?? this.origin;
    this.token(operator);
    const wouldMerge = operator === "-" && argument.type === "UnaryExpression" && argument.operator === "-";
    if (operator.length > 1 || wouldMerge) this.write(" ");
    this.expression(argument, Precedence.unary);
  }

  private assignment({ origin, left, operator, right }: Js.AssignmentExpression): void {
    this.origin = origin ?? this.origin;
    this.expression(left);
    this.infix(operator);
    this.expression(right);
  }

  private conditional({ origin, test, consequent, alternate }: Js.ConditionalExpression): void {
    this.origin = origin ?? this.origin;
    this.expression(test, Precedence.conditional + 1);
    this.infix("?");
    this.expression(consequent);
    this.write(" : ");
    this.expression(alternate);
  }

  private member({ origin, object, property, computed, optional }: Js.MemberExpression): void {
    this.origin = origin ?? this.origin;
    this.expression(object, Precedence.member);
    if (optional) this.punctuation("?.");
    if (computed) {
      this.punctuation("[");
      this.expression(property);
      this.punctuation("]");
    } else {
      if (!optional) this.punctuation(".");
      this.identifier(property as Js.Identifier);
    }
  }

  /** The engine places a call at the callee's name, or at the parenthesis when there is no name. */
  private unclosedCall(node: Js.SimpleCallExpression): void {
    const { callee } = node;
    const opening = node.optional ? "?.(" : "(";
    if (callee.type === "Identifier") {
      if (callee.originalName === undefined) this.token(callee.name);
      else this.identifier(callee);
      this.punctuation(opening);
    } else {
      if (callee.type === "CallExpression" && callee.origin === undefined) {
        // A minifier keeps the mapping of this parenthesis, and not of the one after it.
        this.unclosedCall(callee);
        this.tokenFrom(")");
      } else {
        this.expression(callee, Precedence.member);
      }
      this.tokenFrom(opening);
    }
    this.list(node.arguments);
  }
}
