// 5.5 limits a chain of `__call` metamethods, and lets the function at its end know how long it was.

import type { LuaFunction, LuaValue, Results } from "../values/values.ts";
import type { Site } from "./sites.ts";

export const longestChain = 15;

interface Chain {
  site: Site;
  callee: LuaFunction;
  /** The arguments that the chain puts in front of the others. */
  objects: LuaValue[];
}

/** The innermost call through `__call` that is on the engine's stack. */
export const innermost: { chain?: Chain } = {};

export function callThroughChain(chain: Chain, values: LuaValue[]): Results {
  const { site, callee, objects } = chain;
  const outer = innermost.chain;
  innermost.chain = chain;
  try {
    return objects.length === 1 ? callee(site, objects[0], ...values) : callee(site, ...objects, ...values);
  } finally {
    innermost.chain = outer;
  }
}

/** How many arguments a chain has added to a call that was made at this site, with this first argument. */
export function extraArguments(site: Site, first: LuaValue): number {
  const { chain } = innermost;
  return chain?.site === site && chain.objects[0] === first ? chain.objects.length : 0;
}
