// Follows `require` from a project's entries to every module that they can load.

import { dirname, relative, resolve, sep } from "node:path";
import type { Require } from "../analysis/capabilities/requires.ts";
import { analyseModule, type CompileOptions } from "../compile.ts";
import type { Link } from "../link/assemble.ts";
import type { ModuleFacts } from "../link/module-facts.ts";
import { type Missing, RequireError, Resolver, type ResolverOptions } from "../link/resolver.ts";
import { readableText } from "../syntax/source.ts";
import { type Inputs, isInside } from "./inputs.ts";
import type { Entry, Project } from "./project.ts";

export type GraphOptions = ResolverOptions & Omit<CompileOptions, "filename">;

export interface GraphModule extends Entry {
  facts: ModuleFacts;
  links: Link[];
  missing: Missing[];
}

export interface Graph {
  /** By absolute path, the entries first. */
  modules: Map<string, GraphModule>;
  warnings: RequireError[];
}

/** A file outside the project is named after its module, so that no path of the author's machine gets out. */
function filenameOf({ name, file }: Entry, base: string): string {
  if (isInside(base, file)) return relative(base, file).split(sep).join("/");
  return `${name.replace(/\.+/g, "/")}${file.endsWith(`${sep}init.lua`) ? "/init" : ""}.lua`;
}

/** The modules that the entries reach by requires of these kinds. An included module counts as certain. */
function reachedBy(modules: Graph["modules"], entries: Entry[], needs: Require["need"][]): Set<string> {
  const reached = new Set(entries.map(({ file }) => file));
  for (const file of reached) {
    const { links, facts } = modules.get(file) as GraphModule;
    for (const link of links) {
      const edges = facts.requires.known.filter(({ name }) => name === link.name);
      const isNeeded = edges.length === 0 || edges.some(({ need }) => needs.includes(need));
      if (link.kind === "lua" && isNeeded) reached.add(link.specifier);
    }
  }
  return reached;
}

/** A missing module stops the build if loading the package would fail for it. Otherwise it fails as in Lua, later. */
function reportMissing(modules: Graph["modules"], entries: Entry[]): RequireError[] {
  const certain = reachedBy(modules, entries, ["certain"]);
  const possible = reachedBy(modules, entries, ["certain", "possible"]);
  const available = new Set(
    [...modules.values()].flatMap(({ facts, links }) => [
      ...facts.requires.provided,
      ...links.map(({ name }) => name),
    ]),
  );
  const warnings: RequireError[] = [];
  for (const { file, missing } of modules.values()) {
    for (const { name, need, error } of missing) {
      if (available.has(name) || need === "protected" || !possible.has(file)) continue;
      error.hint = "add its folder with --path, or replace it with --alias";
      if (need === "certain" && certain.has(file)) throw error;
      warnings.push(error);
    }
  }
  return warnings;
}

function reportComputed(modules: Graph["modules"]): RequireError[] {
  const reason = "the name of this module is computed: add the modules that it can be with --include";
  return [...modules.values()].flatMap(({ facts }) =>
    facts.requires.computed.slice(0, 1).map(({ place }) => new RequireError(facts, place, reason)),
  );
}

export function loadGraph(project: Project, options: GraphOptions, inputs: Inputs): Graph {
  const { main, rockspec } = project;
  const listed = [...(rockspec?.modules ?? [])];
  const alias = { ...Object.fromEntries(listed), ...options.alias };
  const given = (options.path ?? []).filter((root) => !root.includes(";")).map((root) => resolve(root));
  // A computed name can be that of any module in the rockspec.
  const include = [...(options.include ?? []), ...listed.map(([name]) => name)];
  const resolver = new Resolver({ ...options, alias, include }, process.cwd(), [...project.roots, ...given]);
  const others = project.exportsModules
    ? listed.filter(([name]) => !Object.hasOwn(options.alias ?? {}, name))
    : [];
  const entries = [...(main ? [main] : []), ...others.map(([name, file]) => ({ name, file }))];
  const modules: Graph["modules"] = new Map();
  const pending = [...entries];
  for (const entry of pending) {
    const { file, name } = entry;
    if (modules.has(file)) continue;
    inputs.note(dirname(file));
    const filename = filenameOf(entry, project.base);
    const facts = analyseModule(inputs.read(file), { ...options, filename, name });
    const { links, missing } = resolver.resolve(
      facts,
      file,
      (entry === main && Boolean(options.include?.length)) || undefined,
    );
    for (const { tried } of missing) for (const path of tried) inputs.note(path);
    modules.set(file, { file, name, facts, links, missing });
    for (const link of links) {
      if (link.kind === "lua") pending.push({ file: link.specifier, name: readableText(link.name) });
    }
  }
  return {
    modules,
    warnings: [...reportMissing(modules, entries), ...(include.length > 0 ? [] : reportComputed(modules))],
  };
}
