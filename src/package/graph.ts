// Follows `require` from a project's entries to every module that they can load.

import { dirname, relative, resolve, sep } from "node:path";
import { analyseModule, type CompileOptions } from "../compile.ts";
import { CommandError } from "../files.ts";
import type { Link } from "../link/assemble.ts";
import type { ModuleFacts } from "../link/module-facts.ts";
import { type Missing, Resolver } from "../link/resolver.ts";
import { NotLuaTextError, readableText } from "../syntax/source.ts";
import { LuaSyntaxError } from "../syntax/syntax-error.ts";
import { type Inputs, isInside } from "./inputs.ts";
import { aliasesOf, offeredLinks, setsSearchPath, shortNameTest } from "./listed-modules.ts";
import { type Entry, isExcluded, type Project, type ProjectOptions } from "./project.ts";

export type GraphOptions = ProjectOptions & Omit<CompileOptions, "filename">;

export interface GraphModule extends Entry {
  facts: ModuleFacts;
  links: Link[];
  /** Those of its links that are there only because a name that it computes might be theirs. */
  offered: Link[];
  missing: Missing[];
}

export interface Graph {
  /** By absolute path, the entries first. */
  modules: Map<string, GraphModule>;
  /** The files that cannot be read or parsed. No link leads to them. */
  broken: Map<string, BrokenModule>;
  /** The links that were cut from each file: to a broken module, or to an excluded one. */
  cut: Map<string, Link[]>;
}

export interface BrokenModule extends Entry {
  error: Error;
}

/** A file outside the project is named after its module, so that no path of the author's machine gets out. */
function filenameOf({ name, file }: Entry, { base, tree }: Project): string {
  if (isInside(base, file) && !tree.holds(file)) return relative(base, file).split(sep).join("/");
  return `${name.replace(/\.+/g, "/")}${file.endsWith(`${sep}init.lua`) ? "/init" : ""}.lua`;
}

function resolverFor(project: Project, options: GraphOptions): Resolver {
  const alias = { ...aliasesOf(project), ...options.alias };
  const given = (options.path ?? []).filter((root) => !root.includes(";")).map((root) => resolve(root));
  const path = [...(options.path ?? []), ...(project.tree.root ? [project.tree.root] : [])];
  // A rock that depends on a C module means to have it, even where it requires it under `pcall`.
  const include = [...(options.include ?? []), ...project.dependencies.builtInModules];
  return new Resolver({ ...options, alias, path, include }, process.cwd(), [...project.roots, ...given]);
}

function isBadFile(error: unknown): error is Error {
  return [LuaSyntaxError, NotLuaTextError, CommandError].some((kind) => error instanceof kind);
}

/** Fails for no module: graph-problems.ts decides which failures matter. */
export function loadGraph(project: Project, options: GraphOptions, inputs: Inputs): Graph {
  const resolver = resolverFor(project, options);
  const graph: Graph = { modules: new Map(), broken: new Map(), cut: new Map() };
  const isLeftOut = ({ name, specifier }: Link) =>
    specifier !== project.main?.file && isExcluded(readableText(name), options);
  const isShortName = shortNameTest(project, options);
  let hasOwnPath = false;
  const pending = [...project.entries, ...project.extras];
  for (const entry of pending) {
    const { file, name } = entry;
    if (graph.modules.has(file) || graph.broken.has(file)) continue;
    inputs.note(dirname(file));
    let facts: ModuleFacts;
    try {
      const filename = filenameOf(entry, project);
      facts = analyseModule(inputs.read(file), { ...options, lua: project.dialect, filename, name });
    } catch (error) {
      if (!isBadFile(error)) throw error;
      graph.broken.set(file, { file, name, error });
      continue;
    }
    const includes = (project.entries.includes(entry) && Boolean(options.include?.length)) || undefined;
    hasOwnPath ||= !project.tree.holds(file) && setsSearchPath(facts);
    const isHidden = (path: string, wanted: string) => !hasOwnPath && isShortName(facts, path, wanted);
    const { links: named, missing } = resolver.resolve(facts, file, includes, isHidden);
    const offered = offeredLinks(project, facts, file, options.alias).filter(
      (link) => !named.some((other) => other.name === link.name),
    );
    const links = [...named, ...offered];
    for (const { tried } of missing) for (const path of tried) inputs.note(path);
    graph.modules.set(file, { file, name, facts, links, offered, missing });
    for (const link of links.filter((each) => each.kind === "lua" && !isLeftOut(each))) {
      pending.push({ file: link.specifier, name: readableText(link.name) });
    }
  }
  const isCut = (link: Link) => isLeftOut(link) || graph.broken.has(link.specifier);
  for (const module of graph.modules.values()) {
    graph.cut.set(module.file, module.links.filter(isCut));
    module.links = module.links.filter((link) => !isCut(link));
  }
  return graph;
}
