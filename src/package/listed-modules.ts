// The modules that are known from a rockspec, and not from a `require`.

import { basename, relative, resolve } from "node:path";
import { encodeText } from "../../runtime/interop/text.ts";
import { functionAt } from "../analysis/scopes/scope-facts.ts";
import type { Link } from "../link/assemble.ts";
import { type ModuleFacts, moduleNameOf } from "../link/module-facts.ts";
import { fileLink, type ResolverOptions } from "../link/resolver.ts";
import { targetsOf } from "../syntax/walk.ts";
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
 * Once it is installed, `shop/json.lua` is `shop.json` alone. So `require "json"` beside it means another module,
 * unless the author has put that folder on the path.
 */
export function shortNameTest({ rockspec, tree }: Project, { path = [], alias = {} }: ResolverOptions) {
  const listed = new Map([...(rockspec?.modules ?? [])].map(([name, file]) => [file, name]));
  const folders = path.flatMap((entry) => entry.split(";")).map((root) => resolve(root.split("?")[0]));
  return ({ requires }: ModuleFacts, file: string, name: string): boolean => {
    if (Object.hasOwn(alias, name) || rockspec?.modules.has(name)) return false;
    const own = tree.holds(file) ? moduleNameOf(relative(tree.root as string, file)) : listed.get(file);
    const root = resolve(file.replace(/([\\/]init)?\.lua$/, ""), ...name.split(".").map(() => ".."));
    // After `pcall(require, "shop.json")`, the short name is a second try for the same module.
    if (requires.known.some((edge) => edge.name === own && edge.need === "protected")) return false;
    return own?.endsWith(`.${name}`) === true && !folders.includes(root);
  };
}

/** Whether it sets `package.path` as it loads, and so may require its neighbours by their short names. */
export function setsSearchPath({ paths }: ModuleFacts): boolean {
  return paths.scopes.statements
    .flatMap(targetsOf)
    .some((target) => paths.of(target) === "package.path" && !functionAt(paths.scopes, target.start).parent);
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
