// `moonlift build`: from a Lua project to the files of an npm package.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { exportedNames } from "../analysis/capabilities/outline.ts";
import { isFile, RequireError } from "../link/resolver.ts";
import { bundle } from "./bundle.ts";
import { Catalog } from "./declarations/catalog.ts";
import { boundaryDeclarations, declarationsOf } from "./declarations/index.ts";
import { type Graph, type GraphModule, type GraphOptions, loadGraph } from "./graph.ts";
import { type Inputs, isInside } from "./inputs.ts";
import { manifestOf, toPackageName } from "./manifest.ts";
import type { OutputFile } from "./output.ts";
import { generated, ProgramFiles } from "./program-files.ts";
import { findProject, type Project } from "./project.ts";
import { commandEntry, commonJsEntry, libraryEntry } from "./templates.ts";
import { examineProgram } from "./whole-program.ts";

export interface BuildOptions extends GraphOptions {
  name?: string;
  packageVersion?: string;
  bin?: boolean;
  minify?: boolean;
}

interface BuiltPackage {
  name: string;
  files: OutputFile[];
  warnings: RequireError[];
  /** Why the package carries the compiler, if it does. */
  compilerNote: RequireError | undefined;
}

/** A module that JavaScript can import. `stem` is the name of its files without their endings. */
interface Export {
  subpath: string;
  stem: string;
  module: GraphModule;
  extras: string[];
}

/** In the package `shop`, the module `shop.tax.rates` is `shop/tax/rates`. */
function exportsOf({ main, exportsModules, rockspec, folder }: Project, { modules }: Graph): Export[] {
  const exports = new Map<string, Export>();
  const stems = new Set(["index", "bin"]);
  for (const module of modules.values()) {
    if (module.file === main?.file) {
      const own = exportedNames(module.facts.outlines.result);
      const extras = Object.keys(boundaryDeclarations).filter((name) => !own.includes(name));
      exports.set(".", { subpath: ".", stem: "index", module, extras });
      continue;
    }
    const name = module.name.replace(/\.init$/, "");
    const prefix = main && name.startsWith(`${main.name}.`) ? `${main.name}.` : "";
    const parts = name.slice(prefix.length).split(".");
    const subpath = `./${parts.join("/")}`;
    const isPublic = rockspec?.modules.size
      ? rockspec.modules.has(module.name)
      : isInside(folder, module.file);
    if (
      !exportsModules ||
      !isPublic ||
      exports.has(subpath) ||
      !parts.every((part) => /^\w[\w-]*$/.test(part))
    )
      continue;
    // Some file systems do not tell `List` from `list`.
    let stem = parts.join("-");
    while (stems.has(stem.toLowerCase())) stem += "_";
    stems.add(stem.toLowerCase());
    exports.set(subpath, { subpath, stem, module, extras: [] });
  }
  return [...exports.values()];
}

function companionsOf(exports: Export[], { modules }: Graph): OutputFile[] {
  const byFacts = new Map([...modules.values()].map((module) => [module.facts, module]));
  const catalog = new Catalog(byFacts.keys(), (from, name) => {
    const link = byFacts.get(from)?.links.find((each) => each.name === name);
    return link && modules.get(link.specifier)?.facts;
  });
  return exports.flatMap(({ subpath, stem, module, extras }) => {
    const options = { catalog, extras, exportsAllTypes: subpath === "." };
    return [
      { name: `${stem}.cjs`, content: commonJsEntry(`./${stem}.js`) },
      { name: `${stem}.d.ts`, content: declarationsOf(module.facts, options) },
      { name: `${stem}.d.cts`, content: declarationsOf(module.facts, { ...options, format: "cjs" }) },
    ];
  });
}

function documentsOf({ folder }: Project, inputs: Inputs): OutputFile[] {
  return readdirSync(folder)
    .filter(
      (name) =>
        /^(readme|licen[cs]e|copying)(\.(md|markdown|txt))?$/i.test(name) && isFile(join(folder, name)),
    )
    .map((name) => ({ name, content: inputs.read(join(folder, name)), isOptional: true }));
}

function compilerNoteOf({ modules }: Graph): RequireError | undefined {
  const reason =
    "this can reach 'load', so the package carries the Lua compiler, and uses eval when it loads code";
  const { facts } = [...modules.values()].find((module) => module.facts.use.reachesLoad) ?? {};
  return facts?.use.reachesLoad && new RequireError(facts, facts.use.reachesLoad, reason);
}

/** Reads through `inputs`, and writes nothing. */
export async function buildPackage(
  target: string,
  options: BuildOptions,
  inputs: Inputs,
): Promise<BuiltPackage> {
  const project = findProject(target, options.bin === true, inputs);
  const { rockspec, main, base } = project;
  const name = options.name ?? toPackageName(rockspec?.name ?? main?.name ?? basename(project.folder));
  const graph = loadGraph(project, options, inputs);
  const { lowering, constants, watchesMemory } = examineProgram(
    [...graph.modules.values()].map(({ facts }) => facts),
  );
  const program = new ProgramFiles(graph, lowering);
  const exports = options.bin ? [] : exportsOf(project, graph);
  const entries = new Map<string, string>();
  const addEntry = (stem: string, code: string) =>
    entries.set(
      stem,
      program.add(stem, `${generated}${stem}.js`, base, () => code),
    );
  for (const { stem, module, extras } of exports)
    addEntry(stem, libraryEntry(program.facade(module), extras));
  if (options.bin) {
    const [script] = graph.modules.values();
    addEntry("bin", commandEntry(program.definition(script), name.replace(/^@.*\//, "")));
  }
  const bundled = await bundle(
    program,
    { entries, base, constants, minify: options.minify === true, keepsStores: watchesMemory },
    inputs,
  );
  const files = [
    ...[...bundled].map(([file, content]) => ({ name: file, content })),
    ...companionsOf(exports, graph),
  ];
  const documents = documentsOf(project, inputs);
  const manifest = manifestOf({
    name,
    version: options.packageVersion,
    rockspec,
    exports: new Map(exports.map(({ subpath, stem }) => [subpath, stem])),
    command: options.bin ? "bin.js" : undefined,
    dependencies: program.dependencies,
    files: files.map((file) => file.name).sort(),
    licenseFile: documents.find((file) => !/^readme/i.test(file.name)),
  });
  const all = [...files, ...documents, { name: "package.json", content: manifest }];
  return {
    name,
    files: all.sort((left, right) => (left.name < right.name ? -1 : 1)),
    warnings: graph.warnings,
    compilerNote: compilerNoteOf(graph),
  };
}
