// Lowers a whole chunk to the parts that a script or a module is made of.

import type { ChunkInfo } from "../../runtime/calls/sites.ts";
import * as uses from "../../runtime/uses.ts";
import type { Plan } from "../analysis/facts.ts";
import type { FunctionScope } from "../analysis/scopes/scope-facts.ts";
import { ChunkContext, type Helper } from "./chunk-context.ts";
import { Context } from "./context.ts";
import { lowerExpression } from "./expressions/expression.ts";
import { lowerFunctionCode } from "./expressions/function.ts";
import { withUpvalues } from "./instrumentation/cells.ts";
import { declareNames } from "./instrumentation/steppable.ts";
import { reshapeForStepping } from "./instrumentation/stepping.ts";
import * as js from "./javascript/builders.ts";
import { lowerStatement } from "./statements/statement.ts";

export interface LoweredChunk extends Omit<ChunkInfo, "source"> {
  sites: readonly string[];
  /** The code knows each as `$name`. */
  helpers: Helper[];
  declarations: js.Statement[];
  /** `(_ENV) => function main($, ...$varargs) { … }` */
  instantiate: js.Expression;
}

function describeFunction({ node, parameters, upvalues }: FunctionScope): number[] {
  if (node.type === "Chunk") return [0, 0, 0, 1, 1];
  return [node.line, node.endLine, parameters.length, Number(node.isVararg), upvalues.length];
}

export function lowerChunk(facts: Plan): LoweredChunk {
  const chunk = new ChunkContext(facts);
  const { chunk: scope, environment } = facts.scopes;
  const outside = new Context(chunk, scope, "plain", "", {
    expression: lowerExpression,
    statement: lowerStatement,
  });
  const parameter = js.id(chunk.names.declare(environment));
  const code = lowerFunctionCode(outside, scope);
  if (uses.debugging && facts.profile.debug) {
    reshapeForStepping([code, ...chunk.declarations], facts.reflection.trace !== undefined);
    chunk.declarations.push(declareNames(chunk));
  }
  const closure = withUpvalues(outside, scope, code);
  const main = facts.dialect.hasEnvironmentVariable
    ? closure
    : outside.helper("withEnvironment", closure, parameter);
  return {
    helpers: [...chunk.helpers.keys()].sort(),
    declarations: chunk.declarations,
    instantiate: js.arrow([parameter], main),
    sites: [...chunk.sites.keys()],
    // Like the probes, this list serves only the debug library.
    functions: facts.profile.probes ? [...chunk.functionIndices.keys()].map(describeFunction) : [],
  };
}
