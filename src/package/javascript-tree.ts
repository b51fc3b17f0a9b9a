// Reading the JavaScript that goes into a package.

import { type AnyNode, type Program, parse } from "acorn";

export function parseModule(code: string): Program {
  return parse(code, { ecmaVersion: "latest", sourceType: "module" });
}

/** `c` for `a.b.c` and for `c`. */
export function lastName(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === "MemberExpression" && !node.computed) return lastName(node.property);
  return node?.type === "Identifier" ? node.name : undefined;
}

/** In source order, and without the names of fields. */
export function childrenOf(node: AnyNode): AnyNode[] {
  const isNamed = "computed" in node && !node.computed;
  return Object.entries(node)
    .flatMap(([role, child]) => (isNamed && (role === "key" || role === "property") ? [] : child))
    .filter((child) => typeof child?.type === "string")
    .sort((left, right) => left.start - right.start);
}
