// Positions of the running functions, for error levels and tracebacks.

import { callerAt } from "./caller.ts";
import { describeSite, type Site, shortSource, where } from "./sites.ts";

/** `file:line: ` of the function at a level, where level 1 made the call at `site`. Empty if unknown. */
export function whereAt(site: Site, level: number): string {
  if (level === 1) return where(site);
  const caller = level === 2 ? callerAt(site) : undefined;
  return caller ? where(caller.outerSite) : "";
}

/** The message, followed by the functions that are running, from the one at `site` outwards. */
export function traceback(site: Site, message: string): string {
  const lines = [message, "stack traceback:"];
  const info = describeSite(site);
  if (info) {
    const source = shortSource(info.chunk.source);
    const owner =
      info.owner === 0 ? "main chunk" : `function <${source}:${info.chunk.functions[info.owner][0]}>`;
    lines.push(`\t${source}:${info.line}: in ${owner}`);
  }
  return [...lines, "\t[C]: in ?"].join("\n");
}
