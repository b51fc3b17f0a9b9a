// What a package offers: the modules that JavaScript can import, its commands, and the names of their files.

import { exportedNames } from "../analysis/capabilities/outline.ts";
import { boundaryDeclarations } from "./declarations/boundary.ts";
import type { Catalog } from "./declarations/catalog.ts";
import type { Graph, GraphModule } from "./graph.ts";
import { isInside } from "./inputs.ts";
import type { Project } from "./project.ts";
import { likelyNames } from "./rocks/rockspec.ts";

/** `stem` is the name of its files without their endings. */
export interface Export {
  subpath: string;
  stem: string;
  module: GraphModule;
  /** The fields of its result that are named exports, and the helpers that are. */
  names: string[];
  extras: string[];
}

export interface Executable {
  name: string;
  stem: string;
  module: GraphModule;
}

/** Gives each entry a name for its files that no other has. */
export class Stems {
  private readonly taken = new Set(["index", "bin"]);

  fresh(wanted: string): string {
    let stem = wanted.replace(/[^\w-]/g, "_");
    // Some file systems do not tell `List` from `list`.
    while (this.taken.has(stem.toLowerCase())) stem += "_";
    this.taken.add(stem.toLowerCase());
    return stem;
  }
}

function isPublic(
  { isWhole, rockspec, folder, tree, commands }: Project,
  { name, file }: GraphModule,
): boolean {
  if (!isWhole || tree.holds(file)) return false;
  if (commands.some((command) => command.file === file)) return rockspec?.modules.get(name) === file;
  return rockspec?.modules.size ? rockspec.modules.has(name) : isInside(folder, file);
}

/** In the package `shop`, the module `shop.tax.rates` is `shop/tax/rates`. */
export function exportsOf(project: Project, { modules }: Graph, catalog: Catalog, stems: Stems): Export[] {
  const { main } = project;
  const exports = new Map<string, Export>();
  for (const module of modules.values()) {
    const names = exportedNames(catalog.resultOf(module.facts)?.outline);
    if (module.file === main?.file) {
      const extras = Object.keys(boundaryDeclarations).filter((name) => !names.includes(name));
      exports.set(".", { subpath: ".", stem: "index", module, names, extras });
      continue;
    }
    const name = module.name.replace(/\.init$/, "");
    const prefix = main && name.startsWith(`${main.name}.`) ? `${main.name}.` : "";
    const parts = name.slice(prefix.length).split(".");
    const subpath = `./${parts.join("/")}`;
    const isSpellable = parts.every((part) => /^\w[\w-]*$/.test(part));
    if (!isPublic(project, module) || exports.has(subpath) || !isSpellable) continue;
    exports.set(subpath, { subpath, stem: stems.fresh(parts.join("-")), module, names, extras: [] });
  }
  return [...exports.values()];
}

/** The stem for each subpath. A rock `shop` without an entry has `shop.tax` as `shop/tax`, and also by its full name. */
export function subpathsOf({ main, rockspec }: Project, exports: Export[]): Map<string, string> {
  const full = exports.map(({ subpath, stem }): [string, string] => [subpath, stem]);
  const ownNames = main || !rockspec?.name ? [] : likelyNames(rockspec.name);
  const short = full.flatMap(([subpath, stem]): [string, string][] => {
    const [, first, ...rest] = subpath.split("/");
    return ownNames.includes(first) && rest.length > 0 ? [[`./${rest.join("/")}`, stem]] : [];
  });
  return new Map([...short, ...full]);
}

export function executablesOf(
  { commands }: Project,
  { modules }: Graph,
  stems: Stems,
  packageName: string,
): Executable[] {
  const unscoped = packageName.replace(/^@.*\//, "");
  return commands
    .filter(({ file }) => modules.has(file))
    .map(({ file, command = unscoped }, index) => ({
      name: command,
      stem: index === 0 ? "bin" : stems.fresh(`bin-${command}`),
      module: modules.get(file) as GraphModule,
    }));
}
