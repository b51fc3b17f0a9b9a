// Follows astring as it prints, and tells which piece of the JavaScript comes from where in the Lua source.
//
// By itself astring maps only names and literals. Stacks, breakpoints and coverage also need operators, keywords
// and the parenthesis of a call, and need to know where the code that stands for nothing begins.

import type { Writable } from "node:stream";
import { GENERATOR, type Generator, generate, type State } from "astring";
import type * as Js from "estree";
import { nowhere } from "../lower/javascript/builders.ts";

/** From this place on, the code comes from a byte offset of the source, or from nowhere. */
export type AddMapping = (line: number, column: number, origin?: number, name?: string) => void;

const punctuation = /^[()[\]{},;.:]|^\?\./;

class Follower {
  code = "";
  /** The nodes that are being printed, the innermost last, each with the origin that it has or inherits. */
  readonly nodes: Js.Node[] = [];
  readonly origins: (number | undefined)[] = [];
  private readonly addMapping: AddMapping;
  private line = 1;
  private column = 0;
  /** The origin in force. There is none at the start of a line, and a name covers nothing after it. */
  private mapped: number | undefined | "line start" | "name" = "line start";

  constructor(addMapping: AddMapping) {
    this.addMapping = addMapping;
  }

  /** Strings are escaped, so a line can end only where a piece does. */
  write(piece: string): void {
    const token = piece.trimStart();
    if (token !== "") this.mapToken(token, this.column + piece.length - token.length);
    this.code += piece;
    this.column += piece.length;
    if (!piece.endsWith("\n")) return;
    this.line++;
    this.column = 0;
    this.mapped = "line start";
  }

  private mapToken(token: string, column: number): void {
    const node = this.nodes[this.nodes.length - 1];
    const origin = this.origins[this.origins.length - 1];
    if (node.type === "Identifier" && node.originalName !== undefined) {
      this.map(column, origin, node.originalName);
    } else if (node.type === "FunctionExpression" || node.type === "FunctionDeclaration") {
      this.mapFunctionHead(node, token, column);
    } else if (token === "}") {
      const closer = node.type === "BlockStatement" ? node.body.at(-1)?.closingOrigin : undefined;
      if (closer !== undefined) this.map(column, closer);
    } else if (node.type === "CallExpression" && this.placesCall(node, token)) {
      this.map(column, origin);
    } else if (this.mapped === "line start" || (this.mapped !== origin && !isPunctuation(token))) {
      this.map(column, origin);
    }
  }

  /** Node looks for a function's name at its keyword, and debuggers at its identifier or at its parenthesis. */
  private mapFunctionHead(node: Js.Function & { id?: Js.Identifier | null }, token: string, column: number) {
    const { origin = this.origins.at(-1), originalName } = node.id ?? node;
    if (token !== "(" && !token.includes("function")) return;
    this.map(column, origin, originalName);
    if (token !== "(" && node.id) this.map(column + token.length - node.id.name.length, origin, originalName);
  }

  /**
   * The engine places a call at the callee's name, or at the parenthesis when there is no name. In `f(a)(b)` a
   * minifier keeps the mapping of the first `)`, and not of the `(` after it.
   */
  private placesCall(node: Js.SimpleCallExpression, token: string): boolean {
    if (token === "(") return node.callee.type !== "Identifier";
    const outer = this.nodes[this.nodes.length - 2];
    return token === ")" && outer.type === "CallExpression" && outer.callee === node;
  }

  private map(column: number, origin: number | undefined, name?: string): void {
    this.addMapping(this.line, column, origin, name);
    this.mapped = name === undefined ? origin : "name";
  }
}

function isPunctuation(token: string): boolean {
  return punctuation.test(token) || token === "else ";
}

/** astring's own printers, each of which first tells the follower which node it has come to. */
const generator = Object.fromEntries(
  Object.entries(GENERATOR).map(([type, printNode]) => [
    type,
    (node: Js.Node, state: State) => {
      const { nodes, origins } = state.output as unknown as Follower;
      nodes.push(node);
      origins.push(node.origin === nowhere ? undefined : (node.origin ?? origins[origins.length - 1]));
      printNode.call(generator, node as never, state);
      nodes.pop();
      origins.pop();
    },
  ]),
) as Generator;

export function printMapped(program: Js.Program, addMapping: AddMapping): string {
  const follower = new Follower(addMapping);
  generate(program, { generator, output: follower as unknown as Writable });
  return follower.code;
}
