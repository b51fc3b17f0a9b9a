// Leaves a debugger only one variable of ours to show in a function. The others become its fields:
//
//     var $1; for (let $limit1 = f($), …)     becomes     for (let $.limit1 = f($.site), …)
//
// stepping.ts then makes an assignment of what is no longer a declaration.

import type * as Js from "estree";
import * as js from "../javascript/builders.ts";

/** How a function refers to itself, until that becomes `$.self`. */
export const steppableSelf = "$self";

export const internals = js.id("$");

/** `yield* $.wait(results, site)` */
export function waitFor(results: js.Expression, site: js.Expression): js.Expression {
  return {
    type: "YieldExpression",
    delegate: true,
    argument: js.call(js.member(internals, "wait"), results, site),
  };
}

export const isLuaFunction = (node: Js.Node): node is Js.FunctionExpression =>
  node.type === "FunctionExpression" && node.generator === true;

/** Replaces each child of a node with what `change` gives for it. The names of fields and labels are no children. */
export function changeChildren(node: Js.Node, change: (child: Js.Node) => Js.Node): void {
  const fields = node as unknown as Record<string, unknown>;
  for (const [key, value] of Object.entries(fields)) {
    if (key === "label" || ((key === "property" || key === "key") && !fields.computed)) continue;
    if (Array.isArray(value)) fields[key] = value.map((child) => child && change(child));
    else if ((value as Js.Node | null)?.type) fields[key] = change(value as Js.Node);
  }
}

/** Gives the names of ours that the function takes from the scopes around it. */
export function gatherInternals(code: Js.FunctionExpression): Set<string> {
  const [declared, used, captured] = [new Set([steppableSelf]), new Set<string>(), new Set<string>()];
  const survey = (node: Js.Node, isInArrow: boolean): Js.Node => {
    if (isLuaFunction(node)) for (const name of gatherInternals(node)) captured.add(name);
    else if (node.type === "Identifier") (isInArrow ? captured : used).add(node.name);
    else changeChildren(node, (child) => survey(child, isInArrow || node.type === "ArrowFunctionExpression"));
    if (node.type === "VariableDeclarator" && node.id.type === "Identifier" && node.id.name[0] === "$")
      declared.add(node.id.name);
    return node;
  };
  survey(code.body, false);

  // A closure needs the variable of its own pass through a loop.
  const isField = (name: string) => name === steppableSelf || (declared.has(name) && !captured.has(name));
  const rewrite = (node: Js.Node): Js.Node => {
    if (node === internals || isLuaFunction(node)) return node;
    if (node.type !== "Identifier") changeChildren(node, rewrite);
    else if (node.name === "$") return js.member(internals, "site");
    else if (isField(node.name))
      return js.member(internals, node.name.slice(1).replace(/^\d/, "temporary$&"));
    return node;
  };
  rewrite(code.body);
  return new Set([...used, ...captured].filter((name) => name[0] === "$" && !declared.has(name)));
}
