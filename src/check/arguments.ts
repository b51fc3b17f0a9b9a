// Reports calls with too few or too many arguments.

import type { Call, Expression, MethodCall } from "../syntax/ast.ts";
import { walk } from "../syntax/walk.ts";
import type { ParsedFile, Problem } from "./finding.ts";
import type { Signatures } from "./signatures.ts";
import type { Signature } from "./standard-library.ts";

export function argumentProblems(file: ParsedFile, signatures: Signatures): Problem[] {
  const problems: Problem[] = [];
  walk(file.chunk, (node) => {
    if ((node.type !== "Call" && node.type !== "MethodCall") || isOpenEnded(node.arguments.at(-1)))
      return true;
    const signature = signatures.of(node, file);
    const problem = signature && mismatch(node, signature);
    if (problem) problems.push(problem);
    return true;
  });
  return problems;
}

function isOpenEnded(last: Expression | undefined): boolean {
  return last?.type === "Vararg" || last?.type === "Call" || last?.type === "MethodCall";
}

function mismatch(
  call: Call | MethodCall,
  { parameters, isVararg, needsArgument }: Signature,
): Problem | undefined {
  const isMethodCall = call.type === "MethodCall";
  const count = call.arguments.length + Number(isMethodCall);
  const name = isMethodCall ? call.method.value : pathText(call.callee);
  if (count > parameters.length) {
    if (isVararg) return undefined;
    const takes = `${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
    const meantDot = isMethodCall && parameters[0] !== "self";
    return {
      code: "too-many-arguments",
      span: call,
      message: `too many arguments: '${name}' takes ${takes} and gets ${count}`,
      hint: meantDot ? "a call with ':' passes its object as the first argument" : undefined,
    };
  }
  const missing = parameters.filter((_, index) => index >= count && needsArgument(index));
  if (missing.length === 0) return undefined;
  const meantColon = !isMethodCall && parameters[0] === "self";
  return {
    code: "too-few-arguments",
    span: call,
    message: `too few arguments: '${name}' needs ${missing.map((parameter) => `'${parameter}'`).join(" and ")}`,
    hint: meantColon ? "it is a method: did you mean to call it with ':'?" : undefined,
  };
}

function pathText(node: Expression): string {
  if (node.type === "Index" && node.key.type === "String")
    return `${pathText(node.object)}.${node.key.value}`;
  if (node.type === "Parenthesized") return pathText(node.expression);
  return node.type === "Name" ? node.name : "(...)";
}
