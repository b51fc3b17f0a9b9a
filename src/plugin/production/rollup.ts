// The whole program under Rollup, Rolldown and Vite. Each Lua definition, and the runtime's constants, wait to be
// loaded until all other modules have been parsed. By then the bundler has shown every import of a Lua file.

import { isAbsolute, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { constantsModule } from "../../link/program/constants.ts";
import { definitionQuery, luaId } from "../bundle.ts";
import { contentTypeOf } from "../file-contents.ts";
import type { PluginOptions } from "../options.ts";
import type { Project } from "../project.ts";
import { isMoonliftFile } from "../runtime-files.ts";
import { constantsFile, describeBundle, type Linked, linkBundle, wasForeseen } from "./survey.ts";

interface ModuleInfo {
  id: string;
  importedIds: readonly string[];
  dynamicallyImportedIds: readonly string[];
  isEntry: boolean;
  code: string | null;
}

export interface GraphContext {
  getModuleIds(): Iterable<string>;
  getModuleInfo(id: string): (ModuleInfo & { isExternal?: boolean }) | null;
  resolve(source: string, importer: string, options: object): Promise<{ external?: unknown } | null>;
  error(log: string): never;
  meta: { watchMode: boolean };
  environment?: { mode: string };
}

/** Another plugin may be waiting for the modules that wait here. After this long a silence, they go on unlinked. */
const patienceMilliseconds = 5000;
const pollMilliseconds = 10;

/** Otherwise Rollup's CommonJS plugin, which Vite 7 has too, loads what it resolves, and that load waits here. */
const withoutLoading = { custom: { "node-resolve": { isRequire: true } } };

const isOurs = (id: string) => id.endsWith(`.lua${definitionQuery}`) || isMoonliftFile(id);

class Survey {
  private readonly parsed = new Set<string>();
  private readonly expected = new Set<string>();
  /** What the program's JavaScript imports, and the facades among it. */
  private readonly imported = new Set<string>();
  private readonly external = new Map<string, boolean>();
  private entriesLeft: number;
  private outcome: Promise<Linked | undefined> | undefined;
  private linked: Linked | undefined;
  private hasEnded = false;

  constructor(entries: number) {
    this.entriesLeft = entries;
  }

  note(context: GraphContext, { id, isEntry, code, importedIds, dynamicallyImportedIds }: ModuleInfo): void {
    this.parsed.add(id);
    if (isEntry) this.entriesLeft--;
    if (id.endsWith(definitionQuery)) this.check(context, id);
    if (isOurs(id)) return;
    const imports = [...importedIds, ...dynamicallyImportedIds];
    for (const each of imports) this.expected.add(each);
    // A query can make a Lua file mere text, which imports nothing.
    const isFacade = luaId.test(id) && !contentTypeOf(id) && code?.includes(definitionQuery);
    for (const each of isFacade ? [id] : imports.filter((one) => !luaId.test(one) || isOurs(one))) {
      this.imported.add(each);
      this.check(context, each);
    }
  }

  link(context: GraphContext, project: Project): Promise<Linked | undefined> {
    this.outcome ??= this.isSeenWhole(context).then((isWhole) => {
      this.linked = isWhole ? linkBundle(project, this.imported) : undefined;
      return this.linked;
    });
    return this.outcome;
  }

  end(): void {
    this.hasEnded = true;
  }

  /** Only a plugin that adds to the graph late can get here. Code that has been emitted cannot be taken back. */
  private check(context: GraphContext, id: string): void {
    if (this.linked === undefined || wasForeseen(this.linked, id)) return;
    context.error(
      `${id} joined the bundle after its Lua was linked: set Moonlift's option wholeProgram to false`,
    );
  }

  private async isSeenWhole(context: GraphContext): Promise<boolean> {
    // A runtime that stays outside the bundle may serve other bundles too.
    if ((await context.resolve(constantsFile, constantsFile, withoutLoading))?.external) return false;
    let silence = 0;
    for (let count = 0; silence < patienceMilliseconds && !this.hasEnded; silence += pollMilliseconds) {
      const ids = [...this.expected, ...context.getModuleIds()];
      const pending = ids.filter((id) => !isOurs(id) && !this.parsed.has(id) && !this.external.get(id));
      if (this.entriesLeft <= 0 && pending.length === 0) return true;
      for (const id of pending) await this.checkIfExternal(context, id);
      if (this.parsed.size > count) [silence, count] = [0, this.parsed.size];
      await setTimeout(pollMilliseconds);
    }
    return false;
  }

  /** Rolldown does not tell an external module from one that is still loading. */
  private async checkIfExternal(context: GraphContext, id: string): Promise<void> {
    if (context.getModuleInfo(id)?.isExternal) this.external.set(id, true);
    if (this.external.has(id) || isAbsolute(id) || id.startsWith("\0")) return;
    const found = await context.resolve(id, constantsFile, withoutLoading).catch(() => null);
    this.external.set(id, Boolean(found?.external));
  }
}

/** The hooks that watch the graph, and `programFor`, which a `load` hook waits on. */
export function productionHooks(options: PluginOptions, projectOf: () => Project) {
  /** Vite builds each of its environments with the same plugin. */
  const surveys = new Map<unknown, Survey>();

  const programFor = (context: GraphContext) => surveys.get(context.environment)?.link(context, projectOf());

  const hooks = {
    buildStart(this: GraphContext, { input }: { input: object }) {
      const isProduction = !this.meta.watchMode && this.environment?.mode !== "dev";
      if (isProduction && options.wholeProgram !== false)
        surveys.set(this.environment, new Survey(Object.keys(input).length));
    },
    moduleParsed(this: GraphContext, module: ModuleInfo) {
      surveys.get(this.environment)?.note(this, module);
    },
    buildEnd(this: GraphContext) {
      surveys.get(this.environment)?.end();
      surveys.delete(this.environment);
    },
    generateBundle(
      _output: unknown,
      bundle: Record<string, { modules?: Record<string, { renderedLength: number }> }>,
    ) {
      if (!options.sizes) return;
      const modules = Object.values(bundle).flatMap((chunk) => Object.entries(chunk.modules ?? {}));
      console.log(
        describeBundle(
          projectOf().root,
          modules.map(([id, { renderedLength }]) => [id, renderedLength]),
        ),
      );
    },
  };

  async function loadConstants(context: GraphContext, id: string): Promise<{ code: string } | null> {
    const linked = resolve(id) === constantsFile ? await programFor(context) : undefined;
    return linked && !linked.sharesRuntime ? { code: constantsModule(linked.knowledge.uses) } : null;
  }

  return { hooks, programFor, loadConstants };
}

export type Production = ReturnType<typeof productionHooks>;

/** What a `load` hook has to be called for. */
export const loadedIds = [luaId, /[\\/]runtime[\\/]uses\.js$/];
