// Gives esbuild the author's side of a package: compiled Lua, and the JavaScript that it requires.

import { isBuiltin } from "node:module";
import { basename, dirname, extname, isAbsolute, relative, sep } from "node:path";
import type { Loader, Plugin } from "esbuild";
import { type Compiled, compileDefinition, compileFacade } from "../compile.ts";
import { inlineMapComment } from "../emit/source-map.ts";
import type { Knowledge } from "../link/program/whole-program.ts";
import type { Catalog } from "./declarations/catalog.ts";
import { shapesOf } from "./declarations/shapes.ts";
import type { Graph, GraphModule } from "./graph.ts";
import { type Inputs, isInside } from "./inputs.ts";

/** Starts the name of each file that is not the author's. */
export const generated = "moonlift/";

export class ProgramFiles {
  /** The packages that the program imports, each with a folder from which it does. */
  readonly dependencies = new Map<string, string>();
  /** The name of each Lua file, by what it is called in esbuild's maps. */
  readonly sources = new Map<string, string>();
  private readonly graph: Graph;
  private readonly knowledge: Knowledge;
  /** By the name that esbuild knows each by, which has no path of this machine in it. */
  private readonly files = new Map<string, { folder: string; load(): string | Uint8Array }>();
  private readonly names = new Map<string, string>();

  constructor(graph: Graph, knowledge: Knowledge) {
    this.graph = graph;
    this.knowledge = knowledge;
  }

  add(key: string, wanted: string, folder: string, load: () => string | Uint8Array): string {
    let name = this.names.get(key);
    if (name !== undefined) return name;
    // esbuild writes the name in a comment.
    name = `package:${wanted.replace(/[^\w./-]/g, "_")}`;
    while (this.files.has(name)) name = name.replace(":", ":_");
    this.names.set(key, name);
    this.files.set(name, { folder, load });
    return name;
  }

  definition(module: GraphModule): string {
    return this.addCompiled(module, "", () => {
      const links = module.links.map((link) => {
        const target = link.kind === "lua" ? this.graph.modules.get(link.specifier) : undefined;
        return target ? { ...link, specifier: this.definition(target) } : link;
      });
      return compileDefinition(module.facts, links, this.knowledge.profileOf(module.facts));
    });
  }

  facade(module: GraphModule, catalog: Catalog): string {
    return this.addCompiled(module, ".exports", () =>
      compileFacade(module.facts, this.definition(module), undefined, shapesOf(module.facts, catalog)),
    );
  }

  plugin(base: string, inputs: Inputs): Plugin {
    const namespace = "package";
    const known = (name: string) => ({ path: name.slice(`${namespace}:`.length), namespace });
    return {
      name: "program-files",
      setup: (bundler) => {
        bundler.onResolve({ filter: /./ }, async ({ path, kind, resolveDir, pluginData }) => {
          if (this.files.has(path)) return known(path);
          if (pluginData !== namespace) return undefined;
          if (!path.startsWith(".") && !isAbsolute(path)) return this.depend(path, resolveDir);
          const { errors, path: file } = await bundler.resolve(path, { kind, resolveDir });
          if (errors.length > 0) return { errors };
          const wanted = isInside(base, file) ? relative(base, file).split(sep).join("/") : basename(file);
          return known(this.add(file, wanted, dirname(file), () => inputs.read(file)));
        });
        bundler.onLoad({ filter: /./, namespace }, ({ path }) => {
          const { folder, load } = this.files.get(`${namespace}:${path}`) as {
            folder: string;
            load(): string;
          };
          const loader = /^\.(json|[cm]?ts)$/.exec(extname(path))?.[1].replace(/^[cm]/, "") ?? "js";
          return { contents: load(), resolveDir: folder, loader: loader as Loader, pluginData: namespace };
        });
      },
    };
  }

  private depend(specifier: string, folder: string) {
    const name = /^(@[\w.-]+\/)?[\w.-]+(?=\/|$)/.exec(specifier)?.[0];
    if (name && !isBuiltin(specifier)) this.dependencies.set(name, folder);
    return { path: specifier, external: true };
  }

  private addCompiled({ file, facts }: GraphModule, suffix: string, compile: () => Compiled): string {
    // A build that minifies reads each file twice.
    let compiled: Compiled | undefined;
    return this.add(`${suffix}\0${file}`, `${generated}${facts.filename}${suffix}.js`, dirname(file), () => {
      compiled ??= compile();
      const { code, map } = compiled;
      // esbuild would read the real name as a URL, so it is put back afterwards.
      const source = `lua-${[...this.graph.modules.keys()].indexOf(file)}`;
      this.sources.set(source, facts.filename);
      return `${code}\n${inlineMapComment({ ...map, sources: [source] })}`;
    });
  }
}
