// Which dialects have each library member that not all of them have.

import type { Fields } from "../tables/table.ts";
import type { LuaVersion } from "../versions.ts";

/** The dialects, then the members. Those that a standard build keeps for compatibility are included. */
const limited: Record<string, string> = {
  "5.1 jit":
    "setfenv getfenv newproxy gcinfo table.foreach table.foreachi table.getn debug.setfenv debug.getfenv",
  "5.1": "string.gfind math.mod table.setn",
  "5.1 5.2 jit": "unpack loadstring module table.maxn package.seeall package.loaders",
  "5.2 5.3 5.4 5.5": "rawlen table.pack table.unpack package.searchers debug.getuservalue debug.setuservalue",
  "5.2 5.3 5.4 5.5 jit": "package.searchpath debug.upvalueid debug.upvaluejoin",
  "5.3 5.4 5.5": `string.pack string.packsize string.unpack math.type math.tointeger math.ult math.maxinteger
    math.mininteger`,
  "5.3 5.4 5.5 jit": "table.move coroutine.isyieldable",
  "5.1 5.2 5.3 5.4 jit": "math.atan2 math.cosh math.log10 math.pow math.sinh math.tanh",
  "5.4 5.5": "warn coroutine.close",
  "5.4": "debug.setcstacklimit",
  "5.5": "table.create",
};

let dialectsOf: Map<string, string> | undefined;

/** The name is `unpack` or `table.move`, say. */
function isAvailable(name: string, version: LuaVersion): boolean {
  dialectsOf ??= new Map(
    Object.entries(limited).flatMap(([dialects, names]) =>
      names.split(/\s+/).map((name) => [name, dialects]),
    ),
  );
  return dialectsOf.get(name)?.includes(version) ?? true;
}

/** Those of a library's members that the dialect has. The base library is `_G`. */
export function membersIn(version: LuaVersion, library: string, members: Fields): Fields {
  const prefix = library === "_G" ? "" : `${library}.`;
  return Object.fromEntries(Object.entries(members).filter(([name]) => isAvailable(prefix + name, version)));
}
