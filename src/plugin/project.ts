// Compiles the Lua files of one project on request, for a bundler or for Node.

import { readFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { analyseModule, type Compiled, compileDefinition, compileFacade } from "../compile.ts";
import type { Link } from "../link/assemble.ts";
import type { RuntimeLocator } from "../link/imports.ts";
import { type ModuleFacts, moduleNameOf } from "../link/module-facts.ts";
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

export class Project {
  private readonly root: string;
  private readonly options: PluginOptions;
  private readonly resolver: Resolver;
  /** A facade's analysis waits here for the definition, which is always asked for next. */
  private readonly analysed = new Map<string, { bytes: Buffer; module: ModuleFacts }>();

  /** Messages name files relative to `root`, and so do the options. */
  constructor(root: string, options: PluginOptions) {
    this.root = root;
    this.options = options;
    this.resolver = new Resolver(options, root);
  }

  compile(request: Request): Outcome {
    try {
      const module = this.analyse(request);
      return request.form === "facade" ? this.facade(module, request) : this.definition(module, request);
    } catch (error) {
      return { errors: [problemOf(error, request.file)], warnings: [], missingFiles: [] };
    }
  }

  private analyse({ file, form }: Request): ModuleFacts {
    // A bundler would decode the file as UTF-8, and lose whatever is not.
    const bytes = readFileSync(file);
    const known = this.analysed.get(file);
    this.analysed.delete(file);
    const filename = withForwardSlashes(relative(this.root, file));
    const name = moduleNameOf(file).replace(/^.*\./, "");
    const module = known?.bytes.equals(bytes)
      ? known.module
      : analyseModule(bytes, { ...this.options, filename, name });
    if (form === "facade") this.analysed.set(file, { bytes, module });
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
    const outcome = { errors, warnings, missingFiles: missing.flatMap(({ tried }) => tried) };
    if (errors.length > 0) return outcome;
    const imports = links.map((link) => ({ ...link, specifier: specifierOfLink(link, request) }));
    return { ...outcome, compiled: compileDefinition(module, imports, {}, runtimeLocator(request)) };
  }
}

function specifierOfLink({ kind, specifier }: Link, { specifierOf }: Request): string {
  return kind === "namespace" ? specifier : specifierOf(specifier, kind === "lua" ? "definition" : undefined);
}

function runtimeLocator({ specifierOf, platform }: Request): RuntimeLocator {
  return (specifier) => specifierOf(runtimeFile(specifier, platform));
}
