// Describes a syntax tree, one node at a time, in a form that both JSON and XML can carry.

import type { Scopes, Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { LineIndex, readableText } from "../../syntax/source.ts";

export interface Element {
  type: string;
  attributes: Record<string, string | number | boolean | undefined>;
  /** Made on demand, because a tree can be too deep to build by recursion. */
  parts(): [name: string, content: Element | Element[]][];
}

/** Fields that serve the compiler alone, or that `place` gives in a better form. */
const omitted = new Set([
  "type",
  "start",
  "end",
  "line",
  "endLine",
  "closerStart",
  "source",
  "comments",
  "operatorSpan",
  "parametersStart",
  "callLine",
  "thenLine",
  "endsBlock",
]);

/** What XML 1.0 cannot hold, even as a character reference. */
const unrepresentable = /[^\t\n\r -\ufffd]/g;

export function describeChunk(chunk: Lua.Chunk, scopes: Scopes): Element {
  const index = new LineIndex(chunk.source);

  function place({ start, end }: Lua.Span) {
    const first = index.position(start);
    const last = index.position(end);
    return {
      line: first.line,
      column: first.column + 1,
      endLine: last.line,
      endColumn: last.column + 1,
      start,
      end,
    };
  }

  function describe(node: Lua.Node): Element {
    const attributes: Element["attributes"] = {};
    const inner: [string, Lua.Node | Lua.Node[]][] = [];
    for (const [name, value] of Object.entries(node)) {
      if (omitted.has(name)) continue;
      if (typeof value === "object") inner.push([name, value]);
      else Object.assign(attributes, attribute(name, value));
    }
    Object.assign(attributes, node.type === "Name" && binding(node), place(node));
    const parts: Element["parts"] = () => [
      ...additions(node),
      ...inner.map(([name, value]): [string, Element | Element[]] => [
        name,
        Array.isArray(value) ? value.map(describe) : describe(value),
      ]),
    ];
    return { type: node.type, attributes, parts };
  }

  function binding(name: Lua.Name) {
    const found = scopes.bindings.get(name);
    return found?.kind === "variable"
      ? { scope: "local", declaration: found.variable.declaration?.start }
      : { scope: "global" };
  }

  function additions(node: Lua.Node): [string, Element[]][] {
    if (node.type === "Chunk") return [["comments", node.comments.map(comment)]];
    if (node.type !== "Block") return [];
    return [
      ["variables", (scopes.declarations.get(node) ?? []).map(variable)],
      ["functions", node.statements.flatMap(functions)],
    ];
  }

  function comment(node: Lua.Comment): Element {
    return leaf("Comment", { ...attribute("text", node.text), long: node.long, ...place(node) });
  }

  function variable({ name, role, attribute, captured, declaration }: Variable): Element {
    return leaf("Variable", {
      name: readable(name),
      role,
      attribute,
      captured,
      ...(declaration && place(declaration)),
    });
  }

  function functions(statement: Lua.Statement): Element[] {
    return namedValues(statement).flatMap(([target, value]) => {
      if (value?.type !== "Function") return [];
      const name = readable(chunk.source.slice(target.start, target.end));
      const parameters = [
        ...value.parameters.map((parameter) => readable(parameter.name)),
        ...(value.isVararg ? [`...${value.varargName?.name ?? ""}`] : []),
      ];
      const scope = target.type === "Name" ? binding(target).scope : "field";
      return leaf("DeclaredFunction", { name, scope, parameters: parameters.join(", "), ...place(value) });
    });
  }

  return describe(chunk);
}

function namedValues(statement: Lua.Statement): [Lua.Name | Lua.Index, Lua.Expression | undefined][] {
  switch (statement.type) {
    case "LocalFunction":
      return [[statement.name, statement.value]];
    case "FunctionStatement":
      return [[statement.target, statement.value]];
    case "Local":
      return statement.names.map((name, index) => [name, statement.values[index]]);
    case "Assignment":
      return statement.targets.map((target, index) => [target, statement.values[index]]);
    default:
      return [];
  }
}

function leaf(type: string, attributes: Element["attributes"]): Element {
  return { type, attributes, parts: () => [] };
}

function readable(bytes: string): string {
  return readableText(bytes).replace(unrepresentable, "\ufffd");
}

/** Text that does not spell its bytes in UTF-8 comes with them, and a number that JSON cannot hold as text. */
function attribute(
  name: string,
  value: string | number | bigint | boolean | undefined,
): Element["attributes"] {
  if (typeof value === "bigint")
    return { [name]: Number.isSafeInteger(Number(value)) ? Number(value) : String(value) };
  if (typeof value !== "string") return { [name]: value === Number.POSITIVE_INFINITY ? "inf" : value };
  const text = readable(value);
  const bytes = Buffer.from(value, "latin1");
  return bytes.equals(Buffer.from(text)) ? { [name]: text } : { [name]: text, bytes: bytes.toString("hex") };
}
