// Prints ESTree with astring, and maps each token to the innermost node around it that has an origin.

import { GENERATOR, type Generator, generate, type State } from "astring";
import type * as Js from "estree";
import { MapWriter, nowhere, type Original, type SourceMap } from "./source-map.ts";
import { TextBuffer } from "./text-buffer.ts";

const space = 32;
const lineFeed = 10;

function characterSet(characters: string): Uint8Array {
  return Uint8Array.from({ length: 128 }, (_, code) =>
    Number(characters.includes(String.fromCharCode(code))),
  );
}

/** Inside a line, brackets and separators need no mapping of their own. */
const isPunctuation = characterSet("()[]{},;.?:");
const isOperator = characterSet("+-*/%<>=!&|^?");

/** Takes astring's output, and starts a mapping wherever a token's origin is not its predecessor's. */
class MappedOutput {
  readonly text = new TextBuffer();
  readonly map: MapWriter;
  /** Where the node that is being printed comes from. */
  origin = nowhere;
  /** Where the innermost block ends, if that is known. */
  closingOrigin: number | undefined;
  private column = 0;
  private isLineBlank = true;
  /** The origin of the mapping in force. There is none at the start of a line, or after a name. */
  private mapped: number | undefined;

  constructor(original: Original) {
    this.map = new MapWriter(original);
  }

  write(code: string): void {
    const { length } = code;
    if (length === 0) return;
    this.text.write(code);
    // Strings are escaped, so a line end can only be at the end of a piece.
    if (code.charCodeAt(length - 1) === lineFeed) {
      this.map.endLine();
      this.column = 0;
      this.isLineBlank = true;
      this.mapped = undefined;
      return;
    }
    if (this.mapped !== this.origin) this.mapToken(code);
    this.column += length;
  }

  private mapToken(code: string): void {
    const first = code.charCodeAt(0);
    if (first === space) {
      // Indentation, or a piece such as ` else ` or ` + `.
      if (isOperator[code.charCodeAt(1)]) this.begin(this.column + 1, this.origin);
    } else if (!this.isLineBlank) {
      if (!isPunctuation[first]) this.begin(this.column, this.origin);
    } else if (code !== "}") {
      this.begin(this.column, this.origin);
    } else if (this.closingOrigin !== undefined) {
      this.begin(this.column, this.closingOrigin);
    }
  }

  private begin(column: number, origin: number, name?: string): void {
    this.map.add(column, origin, name);
    this.mapped = name === undefined ? origin : undefined;
    this.isLineBlank = false;
  }

  /** Writes a token that is mapped whatever it is. Its name, if it has one, covers nothing after it. */
  writeFrom(code: string, origin = this.origin, name?: string): void {
    this.begin(this.column, origin, name);
    this.text.write(code);
    this.column += code.length;
  }
}

type MappedState = Omit<State, "output"> & { output: MappedOutput };
type Printer<Node = Js.Node> = (this: Printers, node: Node, state: MappedState) => void;
type Printers = Record<string, Printer>;

function printIdentifier({ name, origin, originalName }: Js.Identifier, { output }: MappedState) {
  if (origin === undefined) output.write(name);
  else output.writeFrom(name, origin, originalName);
}

function printList(printers: Printers, nodes: Js.Node[], state: MappedState): void {
  for (let index = 0; index < nodes.length; index++) {
    if (index > 0) state.output.write(", ");
    printers[nodes[index].type](nodes[index], state);
  }
}

/** Node looks for a function's name at its keyword, and debuggers at its identifier or at its parenthesis. */
const printFunction: Printer<Js.FunctionExpression> = function (node, state) {
  const { origin, originalName } = node.id ?? node;
  const keyword = node.generator ? "function* " : "function ";
  state.output.writeFrom(node.async ? `async ${keyword}` : keyword, origin, originalName);
  if (node.id) printIdentifier(node.id, state);
  state.output.writeFrom("(", origin, originalName);
  printList(this, node.params, state);
  state.output.write(") ");
  this.BlockStatement(node.body, state);
};

const printBlock: Printer<Js.BlockStatement> = function (node, state) {
  const outer = state.output.closingOrigin;
  state.output.closingOrigin = node.body.at(-1)?.closingOrigin;
  GENERATOR.BlockStatement.call(this, node, state as never);
  state.output.closingOrigin = outer;
};

const bareCallees = new Set(["CallExpression", "MemberExpression", "SequenceExpression"]);

/** The engine places a call at the callee's name, or at the parenthesis when there is no name. */
function printCallUnclosed(printers: Printers, node: Js.SimpleCallExpression, state: MappedState): void {
  const { output } = state;
  const { callee } = node;
  if (callee.type === "Identifier") {
    if (callee.originalName === undefined) output.write(callee.name);
    else printIdentifier(callee, state);
  } else if (callee.type === "CallExpression" && callee.origin === undefined) {
    // A minifier keeps the mapping of this parenthesis, and not of the one after it.
    printCallUnclosed(printers, callee, state);
    output.writeFrom(")");
  } else if (bareCallees.has(callee.type)) {
    printers[callee.type](callee, state);
  } else {
    output.write("(");
    printers[callee.type](callee, state);
    output.write(")");
  }
  const opening = node.optional ? "?.(" : "(";
  if (callee.type === "Identifier") output.write(opening);
  else output.writeFrom(opening);
  printList(printers, node.arguments, state);
}

const printCall: Printer<Js.SimpleCallExpression> = function (node, state) {
  printCallUnclosed(this, node, state);
  state.output.write(")");
};

function withOrigin(printer: Printer): Printer {
  return function (node, state) {
    const { origin } = node;
    if (origin === undefined) return printer.call(this, node, state);
    const { output } = state;
    const outer = output.origin;
    output.origin = origin;
    printer.call(this, node, state);
    output.origin = outer;
  };
}

/** astring itself maps only identifiers and literals, and under their generated names. */
const mappingGenerator = Object.fromEntries([
  ...Object.entries({
    ...GENERATOR,
    FunctionExpression: printFunction,
    FunctionDeclaration: printFunction,
    BlockStatement: printBlock,
    CallExpression: printCall,
  }).map(([type, printer]) => [type, withOrigin(printer as Printer)]),
  // Half of all nodes are these leaves, which need no wrapper.
  ["Identifier", printIdentifier],
  ["Literal", GENERATOR.Literal],
]) as Generator;

export function printWithMap(program: Js.Program, original: Original): { code: string; map: SourceMap } {
  const output = new MappedOutput(original);
  generate(program, { generator: mappingGenerator, output: output as never });
  return { code: output.text.toString(), map: output.map.finish() };
}
