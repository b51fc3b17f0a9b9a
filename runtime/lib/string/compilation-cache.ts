// Remembers what patterns and formats compile to.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { current } from "../../state.ts";
import type { LuaVersion } from "../../versions.ts";

/** A program that builds its patterns from data must not fill the memory with them. */
const mostEntries = 1024;
const longestText = 4096;
const siteSlots = 512;

interface Entry<Compiled> {
  text: string;
  compiled: Compiled;
}

export class CompilationCache<Compiled> {
  private readonly compile: (text: string) => Compiled;
  private readonly entries = new Map<string, Entry<Compiled>>();
  /** In front of the map, since most calls pass a constant, which compares by its address. */
  private readonly bySite = new Array<Entry<Compiled> | undefined>(siteSlots).fill(undefined);
  private version: LuaVersion | undefined = undefined;

  /** `compile` may depend on the running dialect. */
  constructor(compile: (text: string) => Compiled) {
    this.compile = compile;
  }

  get(text: string, site: Site = nativeSite): Compiled {
    const entry = this.bySite[slotOf(site, text)];
    return entry !== undefined && entry.text === text && this.version === current.state.version
      ? entry.compiled
      : this.find(site, text);
  }

  private find(site: Site, text: string): Compiled {
    if (this.version !== current.state.version || this.entries.size >= mostEntries) {
      this.entries.clear();
      this.bySite.fill(undefined);
      this.version = current.state.version;
    }
    if (text.length > longestText) return this.compile(text);
    let entry = this.entries.get(text);
    if (entry === undefined) {
      entry = { text, compiled: this.compile(text) };
      this.entries.set(text, entry);
    }
    this.bySite[slotOf(site, text)] = entry;
    return entry.compiled;
  }
}

/** The length tells apart most of the texts that one site takes in turn, as a lexer's does. */
function slotOf(site: Site, text: string): number {
  return ((site >> 6) + 7 * text.length) & (siteSlots - 1);
}
