// Remembers what patterns and formats compile to.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { sizeOf } from "../../engine/string-access.ts";
import { current } from "../../state.ts";
import type { LuaVersion } from "../../versions.ts";

/** A program that builds its patterns from data must not fill the memory with them. */
const mostEntries = 1024;
const longestText = 4096;
const siteSlots = 512;

interface Entry<Compiled> {
  text: string;
  compiled: Compiled;
  /** What took its slot last time. A site that tries several texts in turn mostly keeps to one order. */
  successor: Entry<Compiled> | undefined;
}

export class CompilationCache<Compiled> {
  private readonly compile: (text: string) => Compiled;
  private entries = new Map<string, Entry<Compiled>>();
  /** In front of the map, since most calls pass a constant, which compares by its address. */
  private readonly bySite = new Array<Entry<Compiled> | undefined>(siteSlots).fill(undefined);
  private version: LuaVersion | undefined = undefined;

  /** `compile` may depend on the running dialect. */
  constructor(compile: (text: string) => Compiled) {
    this.compile = compile;
  }

  get(text: string, site: Site = nativeSite): Compiled {
    const slot = slotOf(site, text);
    const entry = this.bySite[slot];
    return entry !== undefined && entry.text === text && this.version === current.state.version
      ? entry.compiled
      : this.find(slot, text);
  }

  private find(slot: number, text: string): Compiled {
    if (this.version !== current.state.version || this.entries.size >= mostEntries) {
      // A map that is cleared stays among the old objects, whose garbage keeps all that it has held alive.
      this.entries = new Map();
      this.bySite.fill(undefined);
      this.version = current.state.version;
    }
    if (sizeOf(text) > longestText) return this.compile(text);
    const previous = this.bySite[slot];
    let entry = previous?.successor?.text === text ? previous.successor : this.entries.get(text);
    if (entry === undefined) {
      entry = { text, compiled: this.compile(text), successor: undefined };
      this.entries.set(text, entry);
    } else if (previous !== undefined) {
      previous.successor = entry;
    }
    this.bySite[slot] = entry;
    return entry.compiled;
  }
}

/** The length tells apart most of the texts that one site takes in turn, as a lexer's does. */
function slotOf(site: Site, text: string): number {
  return ((site >> 6) + 7 * sizeOf(text)) & (siteSlots - 1);
}
