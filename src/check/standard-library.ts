// The names and signatures of each dialect's standard library.

import { type LuaVersion, luaVersions } from "../../runtime/versions.ts";

/**
 * Entries by library, with "" for the globals. `name(a b? ...)` is a function, where `?` marks an optional
 * parameter and `*` one that must be given but may be nil.
 */
type Libraries = Record<string, string>;

const common: Libraries = {
  "": `_G _VERSION arg assert(value ...) collectgarbage(option? ...) dofile(filename?) error(message? level?)
    getmetatable(value*) ipairs(table) load(chunk chunkname? mode? env?) loadfile(filename? mode? env?)
    next(table key?) pairs(table) pcall(f* ...) print(...) rawequal(a* b*) rawget(table key*)
    rawset(table key value*) require(name) select(index ...) setmetatable(table metatable*)
    tonumber(value* base?) tostring(value*) type(value*) xpcall(f* handler ...)`,
  coroutine: "create(f) resume(co ...) running() status(co) wrap(f) yield(...)",
  debug: `debug() gethook(thread?) getinfo(f what? option?) getlocal(level index option?) getmetatable(value*)
    getregistry() getupvalue(f index) sethook(...) setlocal(level index value* option?)
    setmetatable(value* metatable*) setupvalue(f index value*) traceback(thread? message? level?)`,
  io: `close(file?) flush() input(file?) lines(...) open(filename mode?) output(file?) popen(command mode?)
    read(...) stderr stdin stdout tmpfile() type(value*) write(...)`,
  math: `abs(x) acos(x) asin(x) atan(x) ceil(x) cos(x) deg(x) exp(x) floor(x) fmod(x y) frexp(x)
    huge ldexp(m e) log(x base?) max(x ...) min(x ...) modf(x) pi rad(x) random(m? n?)
    randomseed(x) sin(x) sqrt(x) tan(x)`,
  os: `clock() date(format? time?) difftime(t2 t1?) execute(command?) exit(code? close?) getenv(name)
    remove(filename) rename(from to) setlocale(locale? category?) time(date?) tmpname()`,
  package: "config cpath loaded loadlib(path name) path preload",
  string: `byte(s i? j?) char(...) dump(f strip?) find(s pattern init? plain?) format(format ...) gmatch(s pattern)
    gsub(s pattern replacement n?) len(s) lower(s) match(s pattern init?) rep(s n separator?) reverse(s)
    sub(s i j?) upper(s)`,
  table: "concat(list separator? i? j?) insert(list value* option?) remove(list position?) sort(list less?)",
};

/** A later layer overrides an earlier one. */
const layers: [readonly LuaVersion[], Libraries][] = [
  [luaVersions, common],
  [["5.1", "5.2", "5.3", "5.4", "jit"], { math: "atan2(y x) cosh(x) log10(x) pow(x y) sinh(x) tanh(x)" }],
  [
    ["5.1", "5.2", "jit"],
    {
      "": "loadstring(s chunkname? mode? env?) module(name ...) unpack(list i? j?)",
      package: "loaders seeall(module)",
      table: "maxn(table)",
    },
  ],
  [
    ["5.1", "jit"],
    {
      "": "gcinfo() getfenv(f?) newproxy(prototype?) setfenv(f table)",
      debug: "getfenv(value*) setfenv(value table)",
      table: "foreach(table f) foreachi(list f) getn(list)",
    },
  ],
  [
    ["5.1"],
    {
      "": "load(reader chunkname?) loadfile(filename?) loadstring(s chunkname?) xpcall(f* handler*)",
      io: "lines(filename?)",
      math: "log(x) mod(x y)",
      os: "exit(code?)",
      string: "dump(f) gfind(s pattern) rep(s n)",
      table: "setn(list n)",
    },
  ],
  [
    ["5.2", "5.3", "5.4", "5.5", "jit"],
    {
      debug: "upvalueid(f n) upvaluejoin(f1 n1 f2 n2)",
      package: "searchpath(name path separator? replacement?)",
    },
  ],
  [
    ["5.2", "5.3", "5.4", "5.5"],
    {
      "": "rawlen(value)",
      debug: "getuservalue(userdata* n?) setuservalue(userdata value? n?)",
      package: "searchers",
      table: "pack(...) unpack(list i? j?)",
    },
  ],
  [
    ["5.2", "5.3"],
    {
      bit32: `arshift(x n) band(...) bnot(x) bor(...) btest(...) bxor(...) extract(x field width?) lrotate(x n)
        lshift(x n) replace(x value field width?) rrotate(x n) rshift(x n)`,
    },
  ],
  [
    ["5.3", "5.4", "5.5", "jit"],
    { coroutine: "isyieldable(co?)", table: "move(from first last position to?)" },
  ],
  [
    ["5.3", "5.4", "5.5"],
    {
      math: "atan(y x?) maxinteger mininteger tointeger(value*) type(value*) ult(m n)",
      os: "difftime(t2 t1)",
      string: "pack(format ...) packsize(format) unpack(format s position?)",
      utf8: "char(...) charpattern codepoint(s i? j?) codes(s) len(s i? j?) offset(s n i?)",
    },
  ],
  [["5.3", "5.4"], { math: "atan2(y x?)" }],
  [
    ["5.4", "5.5"],
    {
      "": "warn(message ...)",
      coroutine: "close(co)",
      math: "randomseed(x? y?)",
      string: "gmatch(s pattern init?)",
      utf8: "codepoint(s i? j? lax?) codes(s lax?) len(s i? j? lax?)",
    },
  ],
  [["5.4"], { debug: "setcstacklimit(limit)" }],
  [["5.5"], { coroutine: "close(co?)", table: "create(items fields?)" }],
  [
    ["jit"],
    {
      bit: `arshift(x n) band(x ...) bnot(x) bor(x ...) bswap(x) bxor(x ...) lshift(x n) rol(x n) ror(x n) rshift(x n)
        tobit(x) tohex(x digits?)`,
      jit: "arch attach(...) flush(...) off(...) on(...) opt os security(...) status() version version_num",
    },
  ],
];

export interface Signature {
  parameters: string[];
  isVararg: boolean;
  /** Whether a call fails that leaves out the parameter at this index. */
  needsArgument(index: number): boolean;
  /** Whether a call fails that gives nil for it. */
  needsValue(index: number): boolean;
}

/** By path, such as `print`, `math` or `math.pi`. Only functions have a signature. */
export type StandardLibrary = Map<string, Signature | undefined>;

export function standardLibrary(version: LuaVersion): StandardLibrary {
  const entries: StandardLibrary = new Map();
  for (const [versions, libraries] of layers) {
    if (!versions.includes(version)) continue;
    for (const [library, text] of Object.entries(libraries)) {
      if (library) entries.set(library, undefined);
      for (const [, name, parameters] of text.matchAll(/(\w+)(?:\((.*?)\))?/g)) {
        entries.set(
          library ? `${library}.${name}` : name,
          parameters === undefined ? undefined : signature(parameters),
        );
      }
    }
  }
  return entries;
}

function signature(text: string): Signature {
  const parameters = text.match(/\w+[?*]?/g) ?? [];
  return {
    parameters: parameters.map((parameter) => parameter.replace(/[?*]/, "")),
    isVararg: text.endsWith("..."),
    needsArgument: (index) => /[^?]$/.test(parameters[index] ?? ""),
    needsValue: (index) => /\w$/.test(parameters[index] ?? ""),
  };
}
