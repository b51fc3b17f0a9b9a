// Cuts long chains, such as `a + b + c + …`, into links. They are lowered one after another into a temporary, so
// that neither the compiler nor the engine has to recurse as deep as the chain is long.

import type * as Lua from "../../syntax/ast.ts";
import { leftOperand, leftSpine } from "../../syntax/spine.ts";
import { walk } from "../../syntax/walk.ts";

const longestNested = 24;
/** Far inside other expressions, a short chain is cut too. */
const deepestUncut = 24;

export class Chains {
  /** By the last link of each chain: all its links, the first to be evaluated first. */
  readonly links = new Map<Lua.Expression, Lua.Expression[]>();
  private readonly earlier = new Set<Lua.Node>();

  constructor(chunk: Lua.Chunk) {
    /** Where the chains that are still open end. */
    const open: number[] = [];
    let nextLink: Lua.Node | undefined;
    walk(chunk, (node) => {
      const left = leftOperand(node as Lua.Expression);
      if (left !== undefined && node !== nextLink) {
        while (open.length > 0 && open[open.length - 1] <= node.start) open.pop();
        const links = leftSpine(left).filter(({ type }, index) => index > 0 && type !== "Parenthesized");
        if (links.length > (open.length > deepestUncut ? 1 : longestNested)) this.cut(links);
        open.push(node.end);
      }
      nextLink = left;
      return true;
    });
  }

  /** Whether the link's value is in the chain's temporary by the time that it is needed. */
  isEvaluated(node: Lua.Expression): boolean {
    return this.earlier.size > 0 && this.earlier.has(node);
  }

  /** What holds a link may only take its value, and must not look inside. */
  isLink(node: Lua.Expression): boolean {
    return this.earlier.size > 0 && (this.earlier.has(node) || this.links.has(node));
  }

  private cut(links: Lua.Expression[]): void {
    this.links.set(links[links.length - 1], links);
    for (const link of links.slice(0, -1)) this.earlier.add(link);
  }
}
