// What is wrong with a program's modules. A fault stops the build only if the entry would meet it.

import type { Require } from "../analysis/capabilities/requires.ts";
import { CommandError } from "../files.ts";
import type { Link } from "../link/assemble.ts";
import { RequireError } from "../link/resolver.ts";
import { printable } from "../syntax/frame.ts";
import { readableText } from "../syntax/source.ts";
import { certainFailure } from "./certain-failure.ts";
import type { Graph, GraphModule, GraphOptions } from "./graph.ts";
import { shown } from "./inputs.ts";
import type { Entry, Project } from "./project.ts";
import { describeAbsent, installCommand } from "./rocks/dependencies.ts";
import type { Dependency } from "./rocks/version.ts";

type Need = Require["need"];

const generalAdvice = "add its folder with --path, or replace it with --alias";

/** A module that `--include` adds counts as certain, and one that is only offered as not needed at all. */
function isNeeded({ facts, offered }: GraphModule, link: Link, needs: Need[]): boolean {
  const edges = facts.requires.known.filter(({ name }) => name === link.name);
  return edges.length === 0 ? !offered.includes(link) : edges.some(({ need }) => needs.includes(need));
}

function reachedBy({ modules }: Graph, entries: Entry[], needs: Need[]): Set<GraphModule> {
  const reached = new Set(entries.flatMap(({ file }) => modules.get(file) ?? []));
  for (const module of reached) {
    for (const link of module.links) {
      const target = modules.get(link.specifier);
      if (target && isNeeded(module, link, needs)) reached.add(target);
    }
  }
  return reached;
}

/** `lua-resty-http` is likely to hold `resty.http.headers`, and `luasocket` to hold `socket`. */
function isNamedLike(module: string, { name }: Dependency): boolean {
  const core = (text: string) => text.toLowerCase().replace(/^lua|[-_.]lua$|[-_.]/g, "");
  const parts = module.split(".");
  return parts.some((_, index) => core(parts.slice(0, index + 1).join(".")) === core(name));
}

/** A rock that is not installed is told of once, however many modules require it. */
function haveOneCause(one: Error, other: Error): boolean {
  if (!(one instanceof RequireError && other instanceof RequireError)) return one === other;
  return one === other || (one.hint !== undefined && one.hint !== generalAdvice && one.hint === other.hint);
}

class Problems {
  private readonly graph: Graph;
  private readonly project: Project;
  /** The names that some module links or provides, so that any other can require them. */
  private readonly available: Set<string>;
  /** The names that some module requires in vain. */
  private readonly wanted: string[];
  private readonly faults = new Map<GraphModule, Error | undefined>();

  constructor(graph: Graph, project: Project) {
    this.graph = graph;
    this.project = project;
    this.wanted = [...graph.modules.values()].flatMap(({ missing }) =>
      missing.map(({ name }) => readableText(name)),
    );
    this.available = new Set(
      [...graph.modules.values()].flatMap(({ facts, links }) => [
        ...facts.requires.provided,
        ...links.map(({ name }) => name),
      ]),
    );
  }

  /** A file that the entries name must compile, and what they require as they load must be there. */
  refuseBrokenEntries(): void {
    const { graph, project } = this;
    const named = [...reachedBy(graph, project.entries, ["certain", "possible"])].flatMap((module) =>
      this.cutLinks(module, ["certain", "possible"]).map(({ specifier }) => specifier),
    );
    for (const file of [...project.entries.map((entry) => entry.file), ...named]) {
      if (graph.broken.has(file)) throw graph.broken.get(file)?.error;
    }
    // A searcher of the program's own may find, when it runs, what a build cannot.
    const addsSearcher = [...graph.modules.values()].some(({ facts }) =>
      ["package.searchers", "package.loaders"].some((path) => facts.use.escaped.has(path)),
    );
    for (const module of reachedBy(graph, project.entries, ["certain"])) {
      const [error] = [
        ...(addsSearcher ? [] : this.missingIn(module, "certain")),
        ...this.excludedIn(module),
      ];
      if (error) throw error;
    }
  }

  /** One for each cause, with all the subpaths and commands that it dooms. */
  doomedExtras(): Map<Error, Entry[]> {
    const doomed = new Map<Error, Entry[]>();
    for (const extra of this.project.extras) {
      const faults = [...reachedBy(this.graph, [extra], ["certain"])].map((module) => this.faultOf(module));
      const fault = faults.find(Boolean);
      if (fault === undefined) continue;
      const cause = [...doomed.keys()].find((other) => haveOneCause(fault, other)) ?? fault;
      doomed.set(cause, [...(doomed.get(cause) ?? []), extra]);
    }
    return doomed;
  }

  /** They fail as in Lua, if that `require` runs. */
  missingLater(): Error[] {
    const { entries, extras } = this.project;
    return [...reachedBy(this.graph, [...entries, ...extras], ["certain", "possible"])].flatMap((module) => [
      ...this.missingIn(module, "certain"),
      ...this.missingIn(module, "possible"),
    ]);
  }

  /** A rock is not missed if its modules have come from somewhere else. */
  absentRocks(isSupplied: boolean): Dependency[] {
    const modules = [...this.graph.modules.values()];
    const needs: Need[] = ["certain", "possible", "protected"];
    const lacksSome = modules.some((module) => needs.some((need) => this.missingIn(module, need).length > 0));
    if (isSupplied && !lacksSome) return [];
    const names = [...this.available].map(readableText);
    return this.project.dependencies.absent.filter((rock) => !names.some((name) => isNamedLike(name, rock)));
  }

  private faultOf(module: GraphModule): Error | undefined {
    if (!this.faults.has(module)) {
      const [fault] = [
        ...this.missingIn(module, "certain"),
        ...this.cutLinks(module, ["certain"]).flatMap(
          ({ specifier }) => this.graph.broken.get(specifier)?.error ?? [],
        ),
        ...this.excludedIn(module),
      ];
      this.faults.set(module, fault ?? certainFailure(module.facts, this.graph));
    }
    return this.faults.get(module);
  }

  private cutLinks(module: GraphModule, needs: Need[]): Link[] {
    return (this.graph.cut.get(module.file) ?? []).filter((link) => isNeeded(module, link, needs));
  }

  private excludedIn(module: GraphModule): RequireError[] {
    const cut = this.cutLinks(module, ["certain"]).filter(
      ({ specifier }) => !this.graph.broken.has(specifier),
    );
    return module.facts.requires.known
      .filter((edge) => edge.need === "certain" && cut.some(({ name }) => name === edge.name))
      .map(({ name, place }) => {
        const reason = `module '${printable(readableText(name))}' is left out by --exclude`;
        return new RequireError(module.facts, place, reason);
      });
  }

  private missingIn({ missing }: GraphModule, wanted: Need): RequireError[] {
    return missing
      .filter(({ name, need }) => need === wanted && !this.available.has(name))
      .map(({ name, error }) => {
        error.hint = this.rockAdvice(readableText(name)) ?? generalAdvice;
        return error;
      });
  }

  private rockAdvice(module: string): string | undefined {
    const { rockspec, dependencies, tree } = this.project;
    const source = rockspec?.foreignModules.get(module);
    if (source !== undefined) {
      const kind = /\.(c|cc|cpp|cxx)$/.test(source) ? "a C module" : "not written in Lua";
      return `it is ${kind}, built from ${printable(source)}: replace it with --alias`;
    }
    const library = tree.libraryOf(module);
    if (library)
      return `it is a C module, installed as ${printable(shown(library))}: replace it with --alias`;
    const likely = dependencies.absent.filter((rock) => isNamedLike(module, rock));
    const isAccountedFor = (rock: Dependency) => this.wanted.some((name) => isNamedLike(name, rock));
    const rocks = likely.length > 0 ? likely : dependencies.absent.filter((rock) => !isAccountedFor(rock));
    return rocks.map((rock) => describeAbsent(rock, tree)).join("\n      ") || undefined;
  }
}

function computedNames({ modules }: Graph): RequireError[] {
  const reason = "the name of this module is computed: add the modules that it can be with --include";
  return [...modules.values()].flatMap(({ facts }) =>
    facts.requires.computed.slice(0, 1).map(({ place }) => new RequireError(facts, place, reason)),
  );
}

function describeExtras(extras: Entry[], project: Project): string {
  const commands = project.commands.filter((command) => extras.includes(command));
  const modules = extras.filter((extra) => !commands.includes(extra));
  const list = (one: string, many: string, names: unknown[]) =>
    names.length === 0 ? [] : `the ${names.length > 1 ? many : one} '${names.join("', '")}'`;
  return [
    list(
      "subpath of",
      "subpaths of",
      modules.map(({ name }) => name),
    ),
    list(
      "command",
      "commands",
      commands.map(({ command }) => command),
    ),
  ]
    .flat()
    .join(" and ");
}

/** Throws what makes the package useless, and gives the rest as warnings. */
export function problemsOf(graph: Graph, project: Project, options: GraphOptions): Error[] {
  const { rockspec, dependencies, tree } = project;
  const problems = new Problems(graph, project);
  problems.refuseBrokenEntries();
  const [firstBroken] = graph.broken.values();
  if (graph.modules.size === 0) throw firstBroken.error;
  const doomed = problems.doomedExtras();
  const isSupplied = Boolean(options.path || options.alias || tree.root);
  const knowsNames = Boolean(options.include?.length || rockspec?.modules.size);
  return [
    ...project.foreignCommands.map(
      (name) => new CommandError(`the command '${printable(name)}' is left out: it is not a Lua script`),
    ),
    ...problems.absentRocks(isSupplied).map((rock) => new CommandError(describeAbsent(rock, tree))),
    ...dependencies.unmet.map(
      ([wanted, { name, version }]) =>
        new CommandError(
          `'${wanted.text}' is wanted, and ${shown(tree.folder)} has ${name} ${version}. ` +
            `Run: ${installCommand(wanted, tree)}`,
        ),
    ),
    ...[...graph.broken.values()].map(
      ({ name, error }) => new CommandError(`'${printable(name)}' is left out`, { cause: error }),
    ),
    ...[...doomed].map(([cause, extras]) => {
      const victims = printable(describeExtras(extras, project));
      return new CommandError(`${victims} will throw on loading (see --exclude)`, { cause });
    }),
    ...problems
      .missingLater()
      .filter((error) => ![...doomed.keys()].some((cause) => haveOneCause(error, cause))),
    ...(knowsNames ? [] : computedNames(graph)),
  ];
}
