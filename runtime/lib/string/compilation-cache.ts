// Remembers what patterns and formats compile to.

import { current } from "../../state.ts";
import type { LuaVersion } from "../../versions.ts";

/** A program that builds its patterns from data must not fill the memory with them. */
const mostEntries = 1024;
const longestText = 4096;

export class CompilationCache<Compiled> {
  private readonly compile: (text: string) => Compiled;
  private readonly entries = new Map<string, Compiled>();
  private version: LuaVersion | undefined = undefined;

  /** `compile` may depend on the running dialect. */
  constructor(compile: (text: string) => Compiled) {
    this.compile = compile;
  }

  get(text: string): Compiled {
    return (this.version === current.state.version ? this.entries.get(text) : undefined) ?? this.add(text);
  }

  private add(text: string): Compiled {
    if (this.version !== current.state.version || this.entries.size >= mostEntries) this.entries.clear();
    this.version = current.state.version;
    const compiled = this.compile(text);
    if (text.length <= longestText) this.entries.set(text, compiled);
    return compiled;
  }
}
