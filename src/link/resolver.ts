// Finds the file behind each `require`, for `moonlift build`, the bundler plugin and the Node loader alike.

import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { encodeText } from "../../runtime/interop/text.ts";
import type { Require } from "../analysis/capabilities/requires.ts";
import { CommandError } from "../files.ts";
import type { Span } from "../syntax/ast.ts";
import { printable, SourceFrames } from "../syntax/frame.ts";
import { readableText } from "../syntax/source.ts";
import { builtInLink, foreignLinks, type Link } from "./assemble.ts";
import { findCLibrary } from "./c-libraries.ts";
import { isCModule } from "./c-modules.ts";
import { isBuiltIn, type ModuleFacts, moduleNameOf } from "./module-facts.ts";

export interface ResolverOptions {
  /** Where to look after the requiring file's own folder: folders, or templates such as `lib/?/init.lua`. */
  path?: string[];
  /** Modules whose names the program computes. A `*` stands for any text, as in `plugins.*`. */
  include?: string[];
  /** Modules to replace, each with a Lua or JavaScript file. */
  alias?: Record<string, string>;
}

/** Something wrong at a `require`. It has the same fields as a `LuaSyntaxError`. */
export class RequireError extends Error {
  override name = "RequireError";
  /** The message without the position. */
  readonly reason: string;
  readonly filename: string;
  readonly line: number;
  /** From 1. */
  readonly column: number;
  readonly frame: string;
  hint?: string;

  constructor({ filename, facts }: ModuleFacts, place: Span, reason: string) {
    const { line, column, frame } = new SourceFrames(facts.chunk.source).place(place.start, place.end);
    super(`${filename}:${line}:${column}: ${reason}`);
    this.reason = reason;
    this.filename = filename;
    this.line = line;
    this.column = column;
    this.frame = frame;
  }
}

export interface Missing extends Require {
  error: RequireError;
  /** The absolute paths at which a new file would be found. */
  tried: string[];
}

/** Rules out a file that a name would otherwise find. */
type Hiding = (path: string, name: string) => boolean;

interface Resolution {
  /** The specifier of a `lua` or `replacement` link is an absolute path, for the caller to make into its own ID. */
  links: Link[];
  /** By `need`: a `certain` one is an error, a `possible` one a warning, and a `protected` one is expected. */
  missing: Missing[];
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The Lua files under a folder, relative to it and in a fixed order. */
export function luaFilesIn(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .flatMap((entry) => {
      if (entry.isDirectory())
        return luaFilesIn(join(folder, entry.name)).map((file) => join(entry.name, file));
      return entry.name.endsWith(".lua") ? [entry.name] : [];
    })
    .sort();
}

function candidatesIn(root: string, name: string): string[] {
  const stem = name.replaceAll(".", "/");
  if (root.includes("?")) return [resolve(root.replaceAll("?", () => stem))];
  return [`${join(root, stem)}.lua`, join(root, stem, "init.lua")];
}

/** Beside a file, and for `shop/init.lua` in the parent folder too, where `shop.money` is found. */
export function rootsOf(file: string): string[] {
  const folder = dirname(file);
  return basename(file) === "init.lua" ? [folder, dirname(folder)] : [folder];
}

/** For `shop.money` from anywhere under a folder `shop`: the folder that holds that one. */
function packageRoots(file: string, name: string): string[] {
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    if (basename(folder) === name.split(/[./]/)[0]) return [dirname(folder)];
  }
  return [];
}

export function fileLink(name: string, file: string, route?: Require["relative"]): Link {
  const kind = /\.[cm]?[jt]s$/.test(file) ? "replacement" : "lua";
  return { name: encodeText(name), kind, specifier: file, relative: route };
}

/** In a pattern of module names, a `*` stands for any text. */
export function matcherOf(pattern: string): RegExp {
  const literals = pattern.split("*").map((text) => text.replace(/\W/g, "\\$&"));
  return new RegExp(`^${literals.join(".*")}$`);
}

export class Resolver {
  private readonly base: string;
  private readonly roots: string[];
  private readonly leadingRoots: string[];
  private readonly include: string[];
  private readonly aliases: Map<string, string>;

  /** Paths in the options, and those in messages, are relative to `base`. `leadingRoots` come before all others. */
  constructor(
    { path = [], include = [], alias = {} }: ResolverOptions,
    base = process.cwd(),
    leadingRoots: string[] = [],
  ) {
    this.leadingRoots = leadingRoots;
    this.base = base;
    this.roots = path.flatMap((entry) => entry.split(";").filter(Boolean)).map((root) => resolve(base, root));
    this.include = include;
    this.aliases = new Map(Object.entries(alias).map(([name, file]) => [name, resolve(base, file)]));
  }

  /** `file` is the module's absolute path. `include` applies to modules that compute a name, unless `includes` says. */
  resolve(module: ModuleFacts, file: string, includes?: boolean, isHidden?: Hiding): Resolution {
    const links = new Map(foreignLinks(module).map((link) => [link.name, link]));
    const missing: Missing[] = [];
    for (const edge of module.requires.known) {
      const name = readableText(edge.name);
      if (links.has(edge.name) || (isBuiltIn(module, name) && !this.aliases.has(name))) continue;
      const tried = this.candidates(name, file, edge.relative).filter((path) => !isHidden?.(path, name));
      // `compat/lpeg.lua` means the C module when it requires `lpeg`.
      const found = tried.find((path) => isFile(path) && !(path === file && this.hasBuiltIn(name)));
      if (found) links.set(edge.name, fileLink(name, found, edge.relative));
      else if (module.requires.provided.has(edge.name)) continue;
      // A program that can do without a C module does not pay for it.
      else if (this.hasBuiltIn(name) && (edge.need !== "protected" || this.include.includes(name))) {
        links.set(edge.name, builtInLink(name));
      } else {
        const error = new RequireError(module, edge.place, this.report(name, tried, module));
        missing.push({ ...edge, tried, error });
      }
    }
    if (includes ?? (module.requires.computed.length > 0 || module.use.reachesLoad !== undefined)) {
      for (const link of this.included(module, file, isHidden))
        if (!links.has(link.name)) links.set(link.name, link);
    }
    return { links: [...links.values()], missing };
  }

  private hasBuiltIn(name: string): boolean {
    return isCModule(name) && !this.aliases.has(name);
  }

  private candidates(name: string, file: string, route?: Require["relative"]): string[] {
    const alias = this.aliases.get(name);
    if (alias !== undefined) return [alias];
    // `net/json.lua` means another `json` when it requires one.
    const named = this.rootsFor(file, name)
      .flatMap((root) => candidatesIn(root, name))
      .sort((left, right) => Number(left === file) - Number(right === file));
    if (route === undefined) return [...new Set(named)];
    const own = file.replace(/([\\/]init)?\.lua$/, "");
    const near = candidatesIn(join(own, "../".repeat(route[0])), readableText(route[1]));
    return [...new Set([...near, ...named])];
  }

  private rootsFor(file: string, name: string): string[] {
    return [...this.leadingRoots, ...rootsOf(file), ...this.roots, ...packageRoots(file, name)];
  }

  private included(module: ModuleFacts, file: string, isHidden?: Hiding): Link[] {
    return this.include.flatMap((pattern) => {
      const names = pattern.includes("*") ? this.namesMatching(pattern, file) : [pattern];
      if (names.length === 0) throw new CommandError(`include: no module matches '${printable(pattern)}'`);
      return names.map((name) => {
        const tried = this.candidates(name, file);
        const found = tried.find((path) => isFile(path) && !isHidden?.(path, name));
        if (found !== undefined) return fileLink(name, found);
        if (this.hasBuiltIn(name)) return builtInLink(name);
        throw new CommandError(`include: ${this.report(name, tried, module)}`);
      });
    });
  }

  private namesMatching(pattern: string, file: string): string[] {
    const matches = matcherOf(pattern);
    const folder = join(".", ...pattern.split("*")[0].split(".").slice(0, -1));
    const found = this.rootsFor(file, pattern)
      .flatMap((root) => luaFilesIn(join(root.split("?")[0], folder)))
      .map((path) => moduleNameOf(join(folder, path)));
    const names = new Set([...this.aliases.keys(), ...found]);
    return [...names].filter((name) => matches.test(name) && this.candidates(name, file).some(isFile));
  }

  private report(name: string, tried: string[], { facts }: ModuleFacts): string {
    const library = !this.aliases.has(name) && findCLibrary(name, facts.dialect.edition, tried);
    if (library) {
      return `module '${printable(name)}' is a C module (${printable(library)}), which Moonlift cannot load: replace it with --alias`;
    }
    const lines = tried.map((path) => `\n  no file '${printable(relative(this.base, path))}'`);
    return `module '${printable(name)}' not found:${lines.join("")}`;
  }
}
