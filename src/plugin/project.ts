// Compiles the Lua files of one project on request, for a bundler or for Node.

import { readFileSync, realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { relative, resolve, sep } from "node:path";
import { analyseModule, type Compiled, compileDefinition, compileFacade } from "../compile.ts";
import type { Link } from "../link/assemble.ts";
import type { RuntimeLocator } from "../link/imports.ts";
import { type ModuleFacts, moduleNameOf } from "../link/module-facts.ts";
import { compilerNote, framesNotes } from "../link/program/notes.ts";
import { grantRequests } from "../link/program/requests.ts";
import { examineProgram, type Knowledge } from "../link/program/whole-program.ts";
import { Resolver } from "../link/resolver.ts";
import { writeDeclarations } from "./declaration-files.ts";
import type { PluginOptions } from "./options.ts";
import { type Problem, problemOf } from "./problem.ts";
import { runtimeFile } from "./runtime-files.ts";

/** Each Lua file is two modules: see link/assemble.ts. */
type Form = "facade" | "definition";

export interface Request {
  file: string;
  form: Form;
  platform: PluginOptions["platform"];
  program?: Program;
  /** The specifier by which this file imports another one, or that one's definition. */
  specifierOf(path: string, form?: "definition"): string;
}

export interface Outcome {
  /** Absent when there are errors. */
  compiled?: Compiled;
  errors: Problem[];
  warnings: Problem[];
  /** Paths at which a new file would change the outcome. */
  missingFiles: string[];
}

export function withForwardSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** Lua files that were all seen together, and what that has shown. */
export interface Program {
  modules: ReadonlyMap<string, ModuleFacts>;
  knowledge: Knowledge;
}

export class Project {
  /** Messages name files relative to this, and so do the options. */
  readonly root: string;
  private readonly options: PluginOptions;
  private readonly resolver: Resolver;
  private readonly analysed = new Map<string, { bytes: Buffer; module: ModuleFacts }>();

  constructor(root: string, options: PluginOptions) {
    this.root = root;
    this.options = options;
    this.resolver = new Resolver(options, root);
  }

  compile(request: Request): Outcome {
    try {
      const module = request.program?.modules.get(resolve(request.file)) ?? this.analyseApart(request);
      return request.form === "facade" ? this.facade(module, request) : this.definition(module, request);
    } catch (error) {
      return { errors: [problemOf(error, request.file)], warnings: [], missingFiles: [] };
    }
  }

  /** Takes these files, and all that they require, for a whole program. Gives nothing if they cannot be one. */
  link(files: string[]): Program | undefined {
    // What is typed into a debugger may use anything.
    if (this.options.debug) return undefined;
    this.analysed.clear();
    const { modules, isComplete } = this.gather(files.map((file) => resolve(file)).sort());
    if (!isComplete || modules.size === 0) return undefined;
    // What another program asks of a module must not reach this one.
    this.analysed.clear();
    return { modules, knowledge: examineProgram([...modules.values()]) };
  }

  /** It is complete unless a file has an error, or requires JavaScript that could import more Lua. */
  private gather(files: string[]): { modules: Map<string, ModuleFacts>; isComplete: boolean } {
    const modules = new Map<string, ModuleFacts>();
    const reached = new Set(files);
    let isComplete = true;
    for (const file of reached) {
      try {
        const module = this.analyse(file);
        modules.set(file, module);
        for (const { kind, specifier } of this.resolver.resolve(module, file).links) {
          // A bundler may or may not follow a symbolic link.
          if (kind === "lua") reached.add(specifier).add(realpathSync(specifier));
          else isComplete &&= kind === "builtIn" || isBuiltin(specifier);
        }
      } catch {
        // It is reported when the file itself is compiled.
        isComplete = false;
      }
    }
    return { modules, isComplete };
  }

  /** Without a whole program, a module still does what the others that are known so far ask of it. */
  private analyseApart({ file, form }: Request): ModuleFacts {
    const known = this.analysed.get(file)?.module;
    const module = this.analyse(file);
    if (form === "facade") this.gather([file]);
    if (form === "facade" || module !== known)
      grantRequests([...this.analysed.values()].map((each) => each.module));
    return module;
  }

  private analyse(file: string): ModuleFacts {
    // A bundler would decode the file as UTF-8, and lose whatever is not.
    const bytes = readFileSync(file);
    const known = this.analysed.get(file);
    if (known?.bytes.equals(bytes)) return known.module;
    const filename = withForwardSlashes(relative(this.root, file));
    const name = moduleNameOf(file).replace(/^.*\./, "");
    const module = analyseModule(bytes, { ...this.options, filename, name });
    this.analysed.set(file, { bytes, module });
    return module;
  }

  private facade(module: ModuleFacts, request: Request): Outcome {
    const definition = request.specifierOf(request.file, "definition");
    const isInstalled = request.file.split(/[\\/]/).includes("node_modules");
    if (this.options.types && !isInstalled) writeDeclarations(module, request.file);
    const compiled = compileFacade(module, definition, runtimeLocator(request));
    return { compiled, errors: [], warnings: [], missingFiles: [] };
  }

  private definition(module: ModuleFacts, request: Request): Outcome {
    const { links, missing } = this.resolver.resolve(module, request.file);
    const [errors, warnings] = ["certain", "possible"].map((wanted) =>
      missing.filter(({ need }) => need === wanted).map(({ error }) => problemOf(error, request.file)),
    );
    warnings.push(...this.notesOn(module, request).map((note) => problemOf(note, request.file)));
    const outcome = { errors, warnings, missingFiles: missing.flatMap(({ tried }) => tried) };
    if (errors.length > 0) return outcome;
    const imports = links.map((link) => ({ ...link, specifier: specifierOfLink(link, request) }));
    const profile = request.program?.knowledge.profileOf(module);
    return { ...outcome, compiled: compileDefinition(module, imports, profile, runtimeLocator(request)) };
  }

  /** Code for a debugger is not shipped, so its cost is no news. */
  private notesOn(module: ModuleFacts, { program }: Request): Error[] {
    const modules = program ? [...program.modules.values()] : [module];
    const notes = this.options.debug
      ? []
      : [compilerNote(modules, "bundle") ?? [], framesNotes(modules)].flat();
    return notes.filter(({ filename }) => filename === module.filename);
  }
}

function specifierOfLink({ kind, specifier }: Link, { specifierOf }: Request): string {
  return kind === "namespace" ? specifier : specifierOf(specifier, kind === "lua" ? "definition" : undefined);
}

function runtimeLocator({ specifierOf, platform }: Request): RuntimeLocator {
  return (specifier) => specifierOf(runtimeFile(specifier, platform));
}
