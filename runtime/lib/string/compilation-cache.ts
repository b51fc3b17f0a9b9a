// Remembers what patterns and formats compile to.

import { current } from "../../state.ts";
import type { LuaVersion } from "../../versions.ts";

/** A program that builds its patterns from data must not fill the memory with them. */
const mostEntries = 1024;
const longestText = 4096;
const recentSlots = 128;

export class CompilationCache<Compiled> {
  private readonly compile: (text: string) => Compiled;
  private readonly entries = new Map<string, Compiled>();
  /** In front of the map, since most texts are constants that compare by address. */
  private readonly recent = new Array<{ text: string; compiled: Compiled } | undefined>(recentSlots).fill(
    undefined,
  );
  private version: LuaVersion | undefined = undefined;

  /** `compile` may depend on the running dialect. */
  constructor(compile: (text: string) => Compiled) {
    this.compile = compile;
  }

  get(text: string): Compiled {
    const slot = (text.length + 31 * text.charCodeAt(text.length >> 1)) & (recentSlots - 1);
    const recent = this.recent[slot];
    if (recent !== undefined && recent.text === text && this.version === current.state.version)
      return recent.compiled;
    const compiled =
      (this.version === current.state.version ? this.entries.get(text) : undefined) ?? this.add(text);
    if (recent === undefined && text.length <= longestText) this.recent[slot] = { text, compiled };
    return compiled;
  }

  private add(text: string): Compiled {
    if (this.version !== current.state.version || this.entries.size >= mostEntries) {
      this.entries.clear();
      this.recent.fill(undefined);
    }
    this.version = current.state.version;
    const compiled = this.compile(text);
    if (text.length <= longestText) this.entries.set(text, compiled);
    return compiled;
  }
}
