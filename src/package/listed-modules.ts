// The modules that are known from a rockspec, and not from a `require`.

import { basename, resolve } from "node:path";
import { encodeText } from "../../runtime/interop/text.ts";
import type { Link } from "../link/assemble.ts";
import type { ModuleFacts } from "../link/module-facts.ts";
import { fileLink } from "../link/resolver.ts";
import type { Project } from "./project.ts";

/** An `init.lua` is installed as one, so it can be required by that name too. */
export function aliasesOf({ rockspec }: Project): Record<string, string> {
  const listed = [...(rockspec?.modules ?? [])];
  const long = listed.flatMap(([name, file]) =>
    basename(file) === "init.lua" ? [[`${name}.init`, file]] : [],
  );
  return Object.fromEntries([...long, ...listed]);
}

/**
 * What a module may mean by the names that it computes: any module of its own rock, and for the package's own
 * modules any of a dependency too. Code that it loads may require any of its own rock.
 */
export function offeredLinks(
  { rockspec, tree, dependencies }: Project,
  { requires, use }: ModuleFacts,
  file: string,
  alias: Record<string, string> = {},
): Link[] {
  if (requires.computed.length === 0 && !use.reachesLoad) return [];
  const fits = ([name]: [string, string]) =>
    requires.computed.some(({ prefix }) => encodeText(name).startsWith(prefix));
  const own = [...((tree.holds(file) ? tree.ownerOf(file) : rockspec)?.modules ?? [])];
  const others = tree.holds(file) ? [] : dependencies.installed.flatMap(({ modules }) => [...modules]);
  const offered = new Map([...others.filter(fits), ...(use.reachesLoad ? own : own.filter(fits))]);
  return [...offered].map(([name, path]) =>
    fileLink(name, Object.hasOwn(alias, name) ? resolve(alias[name]) : path),
  );
}
