// Prints ESTree with astring, and maps each node that has an origin back to the Lua source.

import { GENERATOR, type Generator, generate, type State } from "astring";
import type * as Js from "estree";
import { SourceMapGenerator } from "source-map";
import type { Origin } from "../lower/builders.ts";
import { type LineIndex, sourceText } from "../syntax/source.ts";

export interface SourceMap {
  version: 3;
  file?: string;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface Original {
  filename: string;
  bytes: string;
  lines: LineIndex;
}

export function print(program: Js.Program): string {
  return generate(program);
}

type Printer = (this: Generator, node: Js.Node & Origin, state: State) => void;

/** Collects astring's output, and knows where in it the next character goes. */
class Output {
  text = "";
  line = 1;
  column = 0;

  write(code: string): void {
    this.text += code;
    // Strings are escaped, so a line end can only be at the end of a piece.
    if (code.charCodeAt(code.length - 1) === 10) {
      this.line++;
      this.column = 0;
    } else {
      this.column += code.length;
    }
  }
}

/** astring itself maps only identifiers and literals, and under their generated names. */
function mappingGenerator(mark: (node: Origin) => void): Generator {
  const printers = GENERATOR as unknown as Record<string, Printer>;
  const list = (generator: Generator, nodes: Js.Node[], state: State) => {
    state.write("(");
    nodes.forEach((node, index) => {
      if (index > 0) state.write(", ");
      (generator[node.type as "Identifier"] as Printer).call(generator, node, state);
    });
    state.write(")");
  };
  // Debuggers look for a function's name at its identifier or at its parenthesis.
  const printFunction: Printer = function (node, state) {
    const { id, params, body, generator } = node as Js.FunctionExpression;
    state.write(generator ? "function* " : "function ");
    if (id) {
      mark(id as Origin);
      state.write(id.name);
      mark(id as Origin);
    }
    list(this, params, state);
    state.write(" ");
    this.BlockStatement(body, state);
  };
  // The engine places a call of anything but a name at its parenthesis.
  const printCall: Printer = function (node, state) {
    const { callee, arguments: args } = node as Js.CallExpression;
    if (callee.type === "Identifier") {
      state.write(callee.name);
    } else {
      const isBare =
        callee.type === "CallExpression" ||
        callee.type === "MemberExpression" ||
        callee.type === "SequenceExpression";
      if (isBare) (this[callee.type] as Printer).call(this, callee, state);
      else list(this, [callee], state);
      mark(node);
    }
    list(this, args, state);
  };
  const all = {
    ...printers,
    FunctionExpression: printFunction,
    FunctionDeclaration: printFunction,
    CallExpression: printCall,
  };
  const marked = Object.entries(all).map(([type, printer]): [string, Printer] => [
    type,
    function (node, state) {
      if (node.origin !== undefined) mark(node);
      printer.call(this, node, state);
    },
  ]);
  return Object.fromEntries(marked) as unknown as Generator;
}

export function printWithMap(
  program: Js.Program,
  { filename, bytes, lines }: Original,
): { code: string; map: SourceMap } {
  const output = new Output();
  // The library would normalize a file name as a URL, so the real one is put in afterwards.
  const source = "source";
  const mappings = new SourceMapGenerator({ skipValidation: true });
  let pending: { generated: { line: number; column: number }; origin: number; name?: string } | undefined;
  const flush = () => {
    if (pending)
      mappings.addMapping({
        source,
        generated: pending.generated,
        original: lines.position(pending.origin),
        name: pending.name,
      });
  };
  const mark = ({ origin, originalName }: Origin) => {
    if (origin === undefined) return;
    const { line, column } = output;
    // Of the nodes that start at one place, the innermost is the most precise.
    if (pending?.generated.line !== line || pending.generated.column !== column) flush();
    pending = { generated: { line, column }, origin, name: originalName };
  };
  generate(program, { generator: mappingGenerator(mark), output: output as never });
  flush();
  const { names, mappings: encoded } = mappings.toJSON();
  return {
    code: output.text,
    map: { version: 3, sources: [filename], sourcesContent: [sourceText(bytes)], names, mappings: encoded },
  };
}
