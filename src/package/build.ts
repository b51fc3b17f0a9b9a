// `moonlift build`: from a Lua project to the files of an npm package.

import { CommandError } from "../files.ts";
import { compilerNote, framesNotes } from "../link/program/notes.ts";
import { examineProgram } from "../link/program/whole-program.ts";
import type { RequireError } from "../link/resolver.ts";
import { bundle } from "./bundle.ts";
import { commonJsOf } from "./commonjs.ts";
import type { Catalog } from "./declarations/catalog.ts";
import { licenseIn, ownDocuments, withThirdPartyNotices } from "./documents.ts";
import { type Executable, type Export, executablesOf, exportsOf, Stems, subpathsOf } from "./exports.ts";
import { type Graph, type GraphOptions, loadGraph } from "./graph.ts";
import { problemsOf } from "./graph-problems.ts";
import { HandwrittenTypings, leadingTypings } from "./handwritten-typings.ts";
import type { Inputs } from "./inputs.ts";
import { manifestOf } from "./manifest.ts";
import { type MetadataOptions, metadataOf, readAuthorsManifest } from "./metadata.ts";
import type { OutputFile } from "./output.ts";
import { generated, ProgramFiles } from "./program-files.ts";
import { findProject } from "./project.ts";
import { commandEntry, libraryEntry } from "./templates.ts";
import { catalogOf, typingsOf } from "./typings.ts";

export interface BuildOptions extends GraphOptions, MetadataOptions {
  minify?: boolean;
}

interface BuiltPackage {
  name: string;
  files: OutputFile[];
  warnings: Error[];
  /** Why the package carries the compiler, if it does. */
  compilerNote: RequireError | undefined;
}

interface Plan {
  graph: Graph;
  exports: Export[];
  commands: Executable[];
  base: string;
  catalog: Catalog;
}

/** The ES modules and their maps, by name, and the npm packages that they import. */
async function compileProgram(
  { graph, exports, commands, base, catalog }: Plan,
  options: BuildOptions,
  inputs: Inputs,
) {
  const knowledge = examineProgram([...graph.modules.values()].map(({ facts }) => facts));
  const program = new ProgramFiles(graph, knowledge);
  const entries = new Map<string, string>();
  const addEntry = (stem: string, code: string) =>
    entries.set(
      stem,
      program.add(stem, `${generated}${stem}.js`, base, () => code),
    );
  for (const exported of exports)
    addEntry(exported.stem, libraryEntry(program.facade(exported.module, catalog), exported));
  for (const { stem, module, name } of commands)
    addEntry(stem, commandEntry(program.definition(module), name));
  const scripts = await bundle(
    program,
    {
      entries,
      base,
      constants: knowledge.uses,
      minify: options.minify === true,
      keepsStores: knowledge.watchesMemory,
    },
    inputs,
  );
  return { scripts, dependencies: program.dependencies };
}

/** Reads through `inputs`, and writes nothing. */
export async function buildPackage(
  target: string,
  options: BuildOptions,
  inputs: Inputs,
): Promise<BuiltPackage> {
  const project = findProject(target, options, inputs);
  const graph = loadGraph(project, options, inputs);
  const modules = [...graph.modules.values()].map(({ facts }) => facts);
  const problems = problemsOf(graph, project, options);
  const documents = ownDocuments(project, inputs);
  const authors = readAuthorsManifest(project, inputs);
  const { metadata, warnings } = metadataOf(project, authors, options, licenseIn(documents));
  const catalog = catalogOf(graph, project.folder, inputs);
  const leading = project.isWhole ? leadingTypings(project.folder, authors) : [];
  const stems = new Stems();
  const exports = options.bin ? [] : exportsOf(project, graph, catalog, stems);
  const commands = executablesOf(project, graph, stems, metadata.name);
  const { scripts, dependencies } = await compileProgram(
    { graph, exports, commands, base: project.base, catalog },
    options,
    inputs,
  );
  const commonJs = await commonJsOf(
    scripts,
    exports.map(({ stem }) => stem),
  );
  const notices = withThirdPartyNotices(documents, project, graph, inputs);
  const files = [
    ...[...scripts].map(([name, content]) => ({ name, content })),
    ...commonJs.files,
    ...typingsOf(exports, catalog, new HandwrittenTypings(exports, leading, stems, inputs)),
    ...notices.files,
  ];
  const manifest = manifestOf({
    metadata,
    exports: subpathsOf(project, exports),
    commands: new Map(commands.map(({ name, stem }) => [name, `${stem}.js`])),
    imports: commonJs.imports,
    dependencies,
    files: files.map(({ name }) => name).sort(),
  });
  const remarks = [...warnings, ...commonJs.warnings, ...notices.warnings];
  return {
    name: metadata.name,
    files: [...files, { name: "package.json", content: manifest }].sort((left, right) =>
      left.name < right.name ? -1 : 1,
    ),
    warnings: [...problems, ...framesNotes(modules), ...remarks.map((text) => new CommandError(text))],
    compilerNote: compilerNote(modules, "package"),
  };
}
