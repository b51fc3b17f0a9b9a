// The steps by which a module gives the shared state the libraries that it can reach:
//
//     setUp: [$useConsole, $members("_G", { print: $base$print }), $openMath]

import type * as host from "../../runtime/host/node-modules.ts";
import type { Helper } from "../lower/chunk-context.ts";
import * as js from "../lower/javascript/builders.ts";
import type { Imports } from "./imports.ts";
import { isBuiltIn, type ModuleFacts, mayRequireJs } from "./module-facts.ts";

/** Members that are made for each state, and so come only with the rest of their library. */
const madeWithLibrary = /^(io\.std|jit\.|utf8\.charpattern)/;
const needsSystem =
  /^(io|io\..*|jit|os|os\.(?!time$|date$|difftime$).*|package\.(c?path|config|searchpath))$/;

/** Whether a module that is not bundled has to look for Lua files when it runs. */
export function requiresFiles(module: ModuleFacts): boolean {
  const { known, computed } = module.requires;
  return computed.length > 0 || known.some(({ name }) => !isBuiltIn(module, name) && !name.startsWith("js:"));
}

function wholeLibraries(module: ModuleFacts): Set<string> {
  const whole = new Set(module.use.whole);
  for (const path of module.use.named) if (madeWithLibrary.test(path)) whole.add(path.split(".")[0]);
  const extendsJit = ({ name }: { name: string }) => /^ffi$|\./.test(name) && isBuiltIn(module, name);
  if (module.requires.known.some(extendsJit)) whole.add("jit");
  return whole;
}

export function fromHost(imports: Imports, name: keyof typeof host): js.Identifier {
  return imports.named("moonlift/runtime/host", name, `$${name}`);
}

function opener(imports: Imports, library: string): js.Identifier {
  const name = `open${library[0].toUpperCase()}${library.slice(1)}`;
  return imports.named(`moonlift/runtime/open/${library}`, name, `$${name}`);
}

function memberOf(imports: Imports, { facts }: ModuleFacts, library: string, name: string): js.Expression {
  if (name === "_VERSION") return js.string(`Lua ${facts.dialect.version.replace("jit", "5.1")}`);
  const folder = library === "_G" ? "base" : library;
  return imports.named(`moonlift/runtime/lib/${folder}`, name, `$${folder}$${name}`);
}

const stringOperators = {
  add: "add",
  sub: "subtract",
  mul: "multiply",
  mod: "modulo",
  pow: "power",
  div: "divide",
  idiv: "floorDivide",
  unm: "negate",
} as const;

/** Any operand may be a string, on which 5.4 does arithmetic through metamethods. */
function arithmeticSteps(imports: Imports, helpers: Helper[], takesAll: boolean): js.Expression[] {
  const used = Object.entries(stringOperators).filter(([, helper]) => takesAll || helpers.includes(helper));
  const operators = Object.fromEntries(used.map(([name, helper]) => [name, imports.runtime(helper)]));
  return used.length === 0 ? [] : [js.call(imports.runtime("stringOperators"), js.object(operators))];
}

function librarySteps(imports: Imports, module: ModuleFacts, needsEverything: boolean): js.Expression[] {
  if (needsEverything) {
    const everything = imports.named("moonlift/runtime/everything", "openEverything", "$openEverything");
    return [fromHost(imports, "useSystem"), fromHost(imports, "useArguments"), everything];
  }
  const { use, paths } = module;
  const whole = wholeLibraries(module);
  const reached = [...whole, ...[...use.named].filter((path) => !paths.isLibrary(path))];
  const steps: js.Expression[] = [];
  if (reached.some((path) => needsSystem.test(path))) steps.push(fromHost(imports, "useSystem"));
  else if (use.named.has("print") || use.named.has("warn")) steps.push(fromHost(imports, "useConsole"));
  if (use.named.has("arg")) steps.push(fromHost(imports, "useArguments"));

  const members = new Map<string, Record<string, js.Expression>>();
  const packageSteps = new Set<"openModuleTables" | "openSearchPaths">();
  for (const path of [...use.named].sort()) {
    if (path === "_G" || path === "arg") continue;
    const [library, name] = path.includes(".") || paths.isLibrary(path) ? path.split(".") : ["_G", path];
    if (whole.has(library)) continue;
    const fields = members.get(library) ?? {};
    members.set(library, fields);
    if (/^package\.(loaded|preload)$/.test(path)) packageSteps.add("openModuleTables");
    else if (/^package\.(c?path|config)$/.test(path)) packageSteps.add("openSearchPaths");
    else if (name !== undefined) fields[name] = memberOf(imports, module, library, name);
  }
  for (const [library, fields] of members) {
    steps.push(js.call(imports.runtime("members"), js.string(library), js.object(fields)));
  }
  for (const name of packageSteps)
    steps.push(imports.named("moonlift/runtime/open/package", name, `$${name}`));
  for (const library of [...whole].sort()) steps.push(opener(imports, library));
  return steps;
}

export function setUpSteps(
  imports: Imports,
  module: ModuleFacts,
  helpers: Helper[],
  needsEverything: boolean,
): js.Expression[] {
  const { facts, use } = module;
  const steps = librarySteps(imports, module, needsEverything);
  const seesMetatable = needsEverything || use.seesStringOperators;
  if (facts.dialect.edition >= 5.4) steps.push(...arithmeticSteps(imports, helpers, seesMetatable));
  if (needsEverything || use.computesKeys || use.whole.has("string"))
    steps.push(imports.runtime("guardStrings"));
  if (needsEverything || mayRequireJs(module)) steps.push(imports.runtime("offerJs"));
  if (needsEverything || facts.memory.polls) steps.push(fromHost(imports, "finalizeAtExit"));
  const { strength, seesFar } = facts.reflection;
  const namesDebug = use.whole.has("debug") || [...use.named].some((path) => path.startsWith("debug."));
  if (strength || seesFar || namesDebug) steps.push(imports.runtime("readStacks"));
  if (facts.profile.debug)
    steps.push(imports.named("moonlift/runtime/debugging", "debugModule", "$debugModule"));
  return steps;
}
