// What a module carries for the debug library, which cannot count on having the compiler or the source.

import type { Facts } from "../analysis/facts.ts";
import { Trace } from "../analysis/reflection/trace.ts";
import * as js from "../lower/javascript/builders.ts";

function outlines({ scopes, dialect, reflection }: Facts): js.Expression {
  const trace = reflection.trace ?? new Trace(scopes, dialect);
  return js.array(
    [...scopes.functions.values()].map((scope) => {
      const { upvalues, parameters, lines, isUnique } = trace.outline(scope);
      return js.object({
        upvalues: js.array(upvalues.map(js.string)),
        parameters: js.array(parameters.map(js.string)),
        lines: js.array(lines.map(js.number)),
        isUnique: js.boolean(isUnique),
      });
    }),
  );
}

/** Optional fields of the runtime's `ChunkInfo`. */
export function reflectionFields(facts: Facts, keepsSource = false): Record<string, js.Expression> {
  const { strength, mayDump, seeksEnvironment } = facts.reflection;
  return {
    ...(strength && { reflection: js.string(strength), outlines: outlines(facts) }),
    ...(seeksEnvironment && { seeksEnvironment: js.boolean(true) }),
    ...((mayDump || keepsSource || strength === "frames") && { text: js.string(facts.chunk.source) }),
  };
}
