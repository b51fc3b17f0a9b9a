// Guesses how often each part of a chunk runs. Hotter code gets longer fast paths. This affects no result.

import type * as Lua from "../../syntax/ast.ts";
import { isCallOf } from "../../syntax/spine.ts";
import { walk } from "../../syntax/walk.ts";
import type { Profile } from "../profile.ts";

/**
 * - `cold`: runs once, or only on the way to an error. It calls helpers.
 * - `warm`: the body of a function.
 * - `hot`: the body of a function so small that the engine will inline it into a loop.
 * - `looping`: the body of a loop.
 */
export const Temperature = { cold: 0, warm: 1, hot: 2, looping: 3 } as const;

/** In nodes. */
const largestHotFunction = 60;

function raisesError(node: Lua.Statement | undefined): boolean {
  if (node?.type === "CallStatement") return isCallOf(node.call, "error");
  return node?.type === "Return" && node.values.length === 1 && isCallOf(node.values[0], "error");
}

function isSmall(node: Lua.FunctionExpression): boolean {
  let size = 0;
  walk(node.body, () => ++size <= largestHotFunction);
  return size <= largestHotFunction;
}

export class Heat {
  /** By byte offset. */
  private readonly temperatures: Uint8Array;

  constructor({ chunk, gotos, profile }: { chunk: Lua.Chunk; gotos: Gotos; profile: Profile }) {
    this.temperatures = new Uint8Array(chunk.source.length + 1);
    // A debugger should find as little as possible between two statements.
    if (!profile.debug) walk(chunk, (node) => this.observe(node, gotos));
  }

  of({ start }: Lua.Span): number {
    return this.temperatures[start];
  }

  /** Outer nodes come first, so that inner ones overrule them. */
  private observe(node: Lua.Node, gotos: Gotos): true {
    switch (node.type) {
      case "Function":
        this.mark(node.body, isSmall(node) ? Temperature.hot : Temperature.warm);
        break;
      case "While":
      case "Repeat":
        this.mark(node, Temperature.looping);
        break;
      case "NumericFor":
      case "GenericFor":
        this.mark(node.body, Temperature.looping);
        break;
      case "Label": {
        const end = gotos.get(node)?.at(-1)?.end ?? 0;
        this.mark({ ...node, end }, Temperature.looping);
        break;
      }
      case "IfClause":
        if (raisesError(node.body.statements.at(-1))) this.mark(node.body, Temperature.cold);
        break;
      case "CallStatement":
      case "Return":
        if (raisesError(node)) this.mark(node, Temperature.cold);
    }
    return true;
  }

  private mark({ start, end }: Lua.Span, temperature: number): void {
    this.temperatures.fill(temperature, start, end);
  }
}

type Gotos = ReadonlyMap<Lua.Label, Lua.Goto[]>;
