// Positions of the running functions, for error levels and tracebacks.

import { callerAt } from "../calls/caller.ts";
import { describeSite, type Site, shortSource, tailCountMask, where } from "../calls/sites.ts";
import { allLevels } from "../reflection/levels.ts";
import { describeStack } from "../reflection/traceback.ts";
import { current } from "../state.ts";
import * as uses from "../uses.ts";

/** `file:line: ` of the function at a level, where level 1 made the call at `site`. Empty if unknown. */
export function whereAt(site: Site, given: number): string {
  // LuaJIT lets even a library function take the place of the function that tail calls it.
  const level =
    uses.luajit && current.state.version === "jit" && (site & tailCountMask) !== 0 ? given + 1 : given;
  const caller = callerAt(site);
  const near = [site, caller?.outerSite, caller?.furtherSite][level - 1];
  if (near !== undefined && (level === 1 || (near & tailCountMask) === 0))
    return (describeSite(near)?.line ?? 0) > 0 ? where(near) : "";
  const found = current.state.stacks?.levelAt({ site, coroutine: current.coroutine }, level);
  const position = typeof found === "object" ? found.position : undefined;
  return position && position.line > 0 ? `${shortSource(position.chunk.source)}:${position.line}: ` : "";
}

/** For an error handler: the message, followed by the functions that are running. */
export function traceback(site: Site, message: string): string {
  return `${message}\n${describeStack(allLevels({ site, coroutine: current.coroutine }), 1)}`;
}
