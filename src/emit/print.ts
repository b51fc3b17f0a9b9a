// Prints ESTree. The few types of node that make up nearly all code have printers here, and astring has the rest.
// It looks up the printer and the precedence of every node by name, which takes several times as long as a `switch`.

import { GENERATOR, type Generator, generate, type State } from "astring";
import type * as Js from "estree";
import { ExpressionPrinter } from "./expression-printer.ts";
import type { Mappings } from "./output.ts";

class Printer extends ExpressionPrinter {
  private depth = 0;

  program({ body }: Js.Program): void {
    for (const statement of body) {
      this.statement(statement);
      this.newLine(0);
    }
  }

  private statement(node: Js.Node): void {
    const outer = this.origin;
    this.origin = node.origin ?? outer;
    switch (node.type) {
      case "ExpressionStatement":
        this.expressionStatement(node);
        break;
      case "BlockStatement":
        this.block(node);
        break;
      case "IfStatement":
        this.branch(node);
        break;
      case "ReturnStatement":
        this.token(node.argument ? "return " : "return");
        if (node.argument) this.expression(node.argument);
        this.punctuation(";");
        break;
      case "VariableDeclaration":
        this.declaration(node);
        break;
      case "FunctionDeclaration":
        this.function(node);
        break;
      default:
        this.rare(node);
    }
    this.origin = outer;
  }

  private expressionStatement({ expression }: Js.ExpressionStatement): void {
    const { type } = expression;
    if (type === "FunctionExpression" || type === "ObjectExpression") this.parenthesized(expression);
    else this.expression(expression);
    this.punctuation(";");
  }

  private block({ body }: Js.BlockStatement): void {
    this.punctuation("{");
    this.depth++;
    for (let index = 0; index < body.length; index++) {
      this.newLine(this.depth);
      this.statement(body[index]);
    }
    this.depth--;
    if (body.length > 0) this.newLine(this.depth);
    const closingOrigin = body.at(-1)?.closingOrigin;
    if (closingOrigin === undefined) this.write("}");
    else this.tokenFrom("}", closingOrigin);
  }

  private branch({ test, consequent, alternate }: Js.IfStatement): void {
    this.token("if (");
    this.expression(test);
    this.punctuation(") ");
    this.statement(consequent);
    if (!alternate) return;
    this.write(" else ");
    this.statement(alternate);
  }

  private declaration({ kind, declarations }: Js.VariableDeclaration): void {
    this.token(kind);
    for (let index = 0; index < declarations.length; index++) {
      const { id, init } = declarations[index];
      if (index > 0) this.punctuation(",");
      this.write(" ");
      this.expression(id);
      if (!init) continue;
      this.infix("=");
      this.expression(init);
    }
    this.punctuation(";");
  }

  /** Node looks for a function's name at its keyword, and debuggers at its identifier or at its parenthesis. */
  protected function(node: Js.FunctionExpression | Js.MaybeNamedFunctionDeclaration): void {
    const { origin, originalName } = node.id ?? node;
    const keyword = node.generator ? "function* " : "function ";
    this.tokenFrom(node.async ? `async ${keyword}` : keyword, origin, originalName);
    if (node.id) this.identifier(node.id);
    this.tokenFrom("(", origin, originalName);
    this.list(node.params);
    this.punctuation(") ");
    const { isInGenerator } = this;
    this.isInGenerator = node.generator === true;
    this.statement(node.body);
    this.isInGenerator = isInGenerator;
  }

  protected rare(node: Js.Node): void {
    const { depth } = this;
    const output: Delegation = { node, printer: this, write: (piece) => this.anyPiece(piece) };
    generate(node, { generator, output: output as never, startingIndentLevel: depth });
    this.depth = depth;
  }

  resume(node: Js.Node, isStatement: boolean, depth: number): void {
    this.depth = depth;
    if (isStatement) this.statement(node);
    else this.expression(node);
  }
}

interface Delegation {
  node: Js.Node;
  printer: Printer;
  write(piece: string): void;
}

/** astring prints the one node that it is given, and hands back those inside it. */
const generator = Object.fromEntries(
  [...Object.keys(GENERATOR), "Twofold"].map((type) => {
    const isStatement = /(Statement|Declaration)$/.test(type);
    const printAny = (node: Js.Node, state: State) => {
      const delegation = state.output as unknown as Delegation;
      if (node === delegation.node) Reflect.apply(Reflect.get(GENERATOR, type), generator, [node, state]);
      else delegation.printer.resume(node, isStatement, state.indentLevel);
    };
    return [type, printAny];
  }),
) as Generator;

export function printMapped(program: Js.Program, mappings: Mappings | undefined): string {
  const printer = new Printer(mappings);
  printer.program(program);
  return printer.toString();
}

export function print(program: Js.Program): string {
  return printMapped(program, undefined);
}
