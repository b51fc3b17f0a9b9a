// Lowers a statement by handing it to its construct.

import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import {
  expandedList,
  isCall,
  lowerCallStatement,
  lowerTailCall,
  results,
  returnInFrame,
} from "../expressions/call.ts";
import { lowerLocalFunction } from "../expressions/function.ts";
import { lowerTest } from "../expressions/logic.ts";
import * as js from "../javascript/builders.ts";
import { withoutSteps } from "../javascript/hoisting.ts";
import { lowerAssignment, lowerLocal } from "./assignment.ts";
import { lowerBlock } from "./block.ts";
import { lowerGenericFor } from "./generic-for.ts";
import { lowerBreak, lowerNumericFor, lowerRepeat, lowerWhile } from "./loops.ts";

/** JavaScript nests each `else if`, and engines parse only so deep. */
const longestNestedIf = 40;

function lowerIf(context: Context, { clauses, otherwise }: Lua.If): js.Statement {
  const branches = clauses.map(({ start, condition, body }) => ({
    start,
    test: js.at(condition.start, lowerTest(context, condition)),
    body: lowerBlock(context, body),
  }));
  const last = otherwise && js.block(lowerBlock(context, otherwise));
  if (branches.length <= longestNestedIf) {
    const nest = (alternate: js.Statement | undefined, { start, test, body }: (typeof branches)[0]) =>
      js.at(start, js.branch(test, js.block(body), alternate));
    return branches.reduceRight(nest, last) as js.Statement;
  }
  // $if1: { if (a) { …; break $if1; } if (b) { …; break $if1; } … }
  const label = context.chunk.names.fresh("$if");
  const flat = branches.map(({ start, test, body }) =>
    js.at(start, js.branch(test, js.block([...body, js.jump("BreakStatement", label)]))),
  );
  return js.labelled(label, js.block(last ? [...flat, last] : flat));
}

function lowerReturn(context: Context, { values }: Lua.Return): js.Statement[] {
  if (values.length === 0) return [context.returns(context.chunk.helper("none"))];
  if (values.length > 1) {
    // Arrays from literals differ in how the engine stores their items, which each reader would have to test.
    const items = expandedList(context, values);
    const isQuick = context.isHot && items.at(-1)?.type !== "SpreadElement";
    return [context.returns(isQuick ? context.helper("arrayOf", ...items) : js.array(items))];
  }
  const [value] = values;
  return isCall(value) && context.closers === 0
    ? lowerTailCall(context, value)
    : [returnInFrame(context, results(context, value))];
}

export function lowerStatement(context: Context, node: Lua.Statement): js.Statement[] {
  const output: js.Statement[] = [];
  for (const statement of lowerConstruct(context, node)) output.push(withoutSteps(statement, output));
  return output;
}

function lowerConstruct(context: Context, node: Lua.Statement): js.Statement[] {
  switch (node.type) {
    case "Local":
      return lowerLocal(context, node);
    case "LocalFunction":
      return lowerLocalFunction(context, node);
    case "FunctionStatement":
      return lowerAssignment(context, [node.target], [node.value], node.line, node.declares && node.line);
    case "Assignment": {
      const last = node.values[node.values.length - 1];
      return lowerAssignment(
        context,
        node.targets,
        node.values,
        context.chunk.facts.lines.position(last.end - 1).line,
        node.declares && node.values[0].line,
      );
    }
    case "CallStatement":
      return [lowerCallStatement(context, node.call)];
    case "Do":
      return [js.block(lowerBlock(context, node.body))];
    case "While":
      return [lowerWhile(context, node)];
    case "Repeat":
      return [lowerRepeat(context, node)];
    case "If":
      return [lowerIf(context, node)];
    case "NumericFor":
      return lowerNumericFor(context, node);
    case "GenericFor":
      return lowerGenericFor(context, node);
    case "Return":
      return lowerReturn(context, node);
    case "Break":
      return [lowerBreak(context)];
    case "Goto":
      return context.jumps.get(node) as js.Statement[];
    case "Global":
    case "Label":
      return [];
  }
}
