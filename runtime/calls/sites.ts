// Sites: the contract by which compiled code tells the runtime where it is.
//
// The first argument of every Lua function, and of every helper that can fail, is a small integer:
//
//     bits 6 and up   which place in which chunk; 0 and 1 are the runtime itself
//     bit 5           the caller runs in a coroutine and can be suspended
//     bits 0 to 4     how many tail calls in a row led here

import * as uses from "../uses.ts";
import { lastIndexWhere } from "./binary-search.ts";

export type Site = number;

export const siteStride = 64;
export const yieldableBit = 32;
export const tailCountMask = 31;

/** The site from which a library function calls back into Lua. */
export const nativeSite = 0;
/** The site from which `pcall` calls a function that may return its error: see protected-call.ts. */
export const protectedSite = 64;
/** Called from this site, a compiled function returns the site of its definition and does not run. */
export const probeSite = -1;

export function isProtected(site: Site): boolean {
  return uses.catching && (site & ~yieldableBit) === protectedSite;
}

/** Separates the parts of a site's description. No byte string contains it. */
export const siteSeparator = "│";

/** An array, or what packed-sites.ts makes of a module's text. */
export interface Descriptions {
  readonly length: number;
  at(index: number): string | undefined;
}

export interface ChunkInfo {
  /** `@file`, `=name` or the source itself, as `load` takes it. */
  source: string;
  /** For each site: `line│function│operation`, then a description of each operand, such as `local 'x'`. */
  sites: Descriptions;
  /** For each function, the main one first: its first line, last line, parameters, varargs (0 or 1), upvalues. */
  functions: readonly (readonly number[])[];
  reflection?: Reflection;
  /** It has a `getfenv` or `setfenv` of its own, and wants no upvalue but `_ENV` from `debug.getupvalue`. */
  seeksEnvironment?: boolean;
  /** For each function of a chunk that reflects. */
  outlines?: readonly Outline[];
  /** The Lua source. A module has it only if it may be dumped. */
  text?: string;
  /** The JavaScript of a chunk that was loaded at run time. */
  code?: string;
  /** It came from a dump that has no names or lines. */
  isStripped?: boolean;
  /** In 5.5 the messages of a stripped chunk have `?` for a line. */
  hidesLines?: boolean;
  /** Before 5.2: whether any of its functions may have an environment other than the globals. */
  hasOwnEnvironments?: boolean;
}

/** What the debug library can reach: the chunk's `_ENV`, every upvalue, or locals and hooks too. */
export const reflections = ["environment", "upvalues", "frames"] as const;
export type Reflection = (typeof reflections)[number];

export interface Outline {
  upvalues: string[];
  parameters: string[];
  /** The lines that have code. */
  lines: number[];
  /** Whether one run of the chunk makes at most one closure of it. */
  isUnique: boolean;
}

export interface SiteInfo {
  chunk: ChunkInfo;
  line: number;
  /** Counts from 1. Only a call has one, as `line:column`, for the stacks that JavaScript sees. */
  column: number | undefined;
  /** An index into the chunk's `functions`. */
  owner: number;
  /** `call`, `tail`, `function` for a definition, or a metamethod's name without its underscores. */
  operation: string;
  operands: string[];
}

/** A running call of a function that records its caller: see ../reflection/records.ts. */
export interface CallRecord {
  calledFrom: Site;
  definition: Site;
  thread: { latestCall?: CallRecord };
  parent: CallRecord | undefined;
}

interface Range {
  base: Site;
  chunk: { deref(): ChunkInfo | undefined };
}

/** Sites must stay small integers. When they run out, the upper half is handed out again. */
const siteLimit = 2 ** 30;

let ranges: Range[] = [];
let nextBase = 2 * siteStride;
let sweepAt = 1024;

/** The first site of the next chunk to be registered. */
export function nextSiteBase(): Site {
  if (uses.loading && nextBase > siteLimit) {
    nextBase = siteLimit / 2;
    ranges = ranges.filter((range) => range.base < nextBase);
  }
  return nextBase;
}

/** Returns the chunk's first site. A transient chunk is forgotten once its functions are gone. */
export function registerChunk(chunk: ChunkInfo, transient = false, base = nextSiteBase()): Site {
  if (uses.catching) described.clear();
  nextBase = base + (chunk.sites.length + 1) * siteStride;
  ranges.push({ base, chunk: uses.loading && transient ? new WeakRef(chunk) : { deref: () => chunk } });
  if (uses.loading && ranges.length >= sweepAt) {
    ranges = ranges.filter((range) => range.chunk.deref());
    sweepAt = 2 * ranges.length + 1024;
  }
  return base;
}

/** One error asks about its site several times, and a program may raise the same error in a loop. */
const described = /* @__PURE__ */ new Map<Site, SiteInfo | undefined>();
const mostDescribed = 32;

export function describeSite(site: Site): SiteInfo | undefined {
  if (!uses.catching) return findSite(site);
  if (described.has(site)) return described.get(site);
  if (described.size === mostDescribed) described.clear();
  const info = findSite(site);
  described.set(site, info);
  return info;
}

function findSite(site: Site): SiteInfo | undefined {
  const range = ranges[lastIndexWhere(ranges, ({ base }) => base <= site)];
  const chunk = range?.chunk.deref();
  const description = chunk?.sites.at(Math.floor((site - range.base) / siteStride));
  if (chunk === undefined || description === undefined) return undefined;
  const [place, owner, operation, ...operands] = description.split(siteSeparator);
  const [line, column] = place.split(":").map(Number);
  return { chunk, line, column, owner: Number(owner), operation, operands };
}

/** A chunk's name as messages show it, in at most 59 bytes. */
export function shortSource(source: string): string {
  if (source[0] === "=") return source.slice(1, 60);
  if (!uses.loading || source[0] === "@")
    return source.length <= 60 ? source.slice(1) : `...${source.slice(-56)}`;
  const line = source.slice(0, 45).split("\n")[0];
  return `[string "${line}${line.length < source.length || line.length === 45 ? "..." : ""}"]`;
}

/** `file:line: `, or nothing for a site in the runtime. */
export function where(site: Site): string {
  const info = describeSite(site);
  if (uses.lua55 && info?.chunk.hidesLines) return "?:?: ";
  return info ? `${shortSource(info.chunk.source)}:${info.line}: ` : "";
}
