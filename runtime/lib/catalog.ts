// Which library members each dialect lacks. Those that a standard build keeps for compatibility count as present.

import type { Fields } from "../tables/table.ts";
import * as uses from "../uses.ts";
import type { LuaVersion } from "../versions.ts";

// Lists of members, by the versions that have them. LuaJIT is 5.1, but for the lists that name it.
const only51NotJit = "string.gfind math.mod table.setn";
const until51 =
  "setfenv getfenv newproxy gcinfo table.foreach table.foreachi table.getn debug.setfenv debug.getfenv";
const until52 = "unpack loadstring module table.maxn package.seeall package.loaders";
const until54 = "math.atan2 math.cosh math.log10 math.pow math.sinh math.tanh debug.setcstacklimit";
const since52 = "rawlen table.pack table.unpack package.searchers debug.getuservalue debug.setuservalue";
const since52AndJit = "package.searchpath debug.upvalueid debug.upvaluejoin";
const since53 =
  "string.pack string.packsize string.unpack math.type math.tointeger math.ult math.maxinteger math.mininteger";
const since53AndJit = "table.move coroutine.isyieldable";
const since54 = "warn coroutine.close debug.setcstacklimit";
const since55 = "table.create";

/** Each branch is behind a constant, so that a bundle holds only the lists of its own dialect. */
function missingIn(version: LuaVersion): string[] {
  if (uses.lua55 && version === "5.5") return [only51NotJit, until51, until52, until54];
  const lists = uses.lua55 ? [since55] : [];
  if (!uses.olderDialects || version === "5.4") return [...lists, only51NotJit, until51, until52];
  lists.push(since54);
  if (version === "5.3") return [...lists, only51NotJit, until51, until52];
  if (version === "5.2") return [...lists, only51NotJit, until51, since53, since53AndJit];
  if (version === "jit") return [...lists, only51NotJit, since52, since53];
  return [...lists, since52, since52AndJit, since53, since53AndJit];
}

/** Those of a library's members that the dialect has. The base library is `_G`. */
export function membersIn(version: LuaVersion, library: string, members: Fields): Fields {
  const prefix = library === "_G" ? "" : `${library}.`;
  const missing = missingIn(version).join(" ").split(" ");
  return Object.fromEntries(Object.entries(members).filter(([name]) => !missing.includes(prefix + name)));
}
