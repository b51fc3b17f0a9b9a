// Cuts one function out of its chunk, as a chunk of its own that returns it: what `string.dump` keeps.

import type { Isolated } from "../../../runtime/loading/compiler-contract.ts";
import type * as Lua from "../../syntax/ast.ts";
import { LineIndex } from "../../syntax/source.ts";
import { walk } from "../../syntax/walk.ts";
import type { FunctionScope, Scopes, Variable } from "../scopes/scope-facts.ts";
import { variableOf } from "../scopes/scope-facts.ts";

/** A function may have more upvalues than locals, so they are declared in several, one inside the other. */
const localsPerFunction = 150;

/** The folded constants from outside that the code uses, and that those use in turn. */
function addConstants(root: Lua.Expression, scopes: Scopes, found: Set<Variable>): void {
  walk(root, (node) => {
    const variable = node.type === "Name" ? variableOf(scopes, node) : undefined;
    if (!variable?.folded || found.has(variable) || (variable.declaration as Lua.Name).start > root.start)
      return true;
    found.add(variable);
    addConstants(variable.initializer as Lua.Expression, scopes, found);
    return true;
  });
}

/** A constant expression, on one line. */
function spell(node: Lua.Expression, source: string): string {
  switch (node.type) {
    case "String":
      return `"${node.value.replace(/\W/g, (byte) => `\\${String(byte.charCodeAt(0)).padStart(3, "0")}`)}"`;
    case "Parenthesized":
      return `(${spell(node.expression, source)})`;
    case "Unary":
      return `${node.operator} ${spell(node.operand, source)}`;
    case "Binary":
      return `${spell(node.left, source)} ${node.operator} ${spell(node.right, source)}`;
    default:
      return source.slice(node.start, node.end);
  }
}

/** A declaration inside the function must not leave out the globals that were declared around it. */
function declaresGlobals({ statements }: Scopes): boolean {
  return statements.some((statement) => statement.type === "Global" || "declares" in statement);
}

export function isolate({ node, upvalues }: FunctionScope, scopes: Scopes, source: string): Isolated {
  if (node.type === "Chunk") return { text: source, line: 1, depth: 0 };
  const constants = new Set<Variable>();
  addConstants(node, scopes, constants);
  const declarations = [...constants]
    .map(({ name, initializer }) => ({ name, value: initializer as Lua.Expression }))
    .sort((left, right) => left.value.start - right.value.start)
    .map(({ name, value }) => `local ${name} <const> = ${spell(value, source)}; `);
  for (const { name } of upvalues) if (name !== "_ENV") declarations.push(`local ${name}; `);
  const depth = Math.floor(declarations.length / localsPerFunction) + 1;
  const prelude = declarations.map((text, index) =>
    (index + 1) % localsPerFunction === 0 ? `${text}return function() ` : text,
  );
  const breaks = "\n".repeat(new LineIndex(source).position(node.parametersStart).line - node.line);
  const self = node.isMethod ? (node.parameters.length > 1 || node.isVararg ? "self, " : "self") : "";
  const definition = `function${breaks}(${self}${source.slice(node.parametersStart + 1, node.end)}`;
  return {
    text: `${declaresGlobals(scopes) ? "global * " : ""}${prelude.join("")}return ${definition}${" end".repeat(depth - 1)}`,
    line: node.line,
    depth,
  };
}
