// Wraps a lowered chunk in an ES module. There are three forms, which runtime/modules/linking.ts links and runs.
//
// A *definition* runs nothing when it is imported. Its requires are imports of other definitions:
//
//     import { default as $import$1 } from "./money.lua?definition";
//     function $load($base) { …; return (_ENV) => main; }
//     function $definition() {
//       return { format: 1, lua: "5.4", name: "cart", source: "@cart.lua", sites: …, functions: […],
//         setUp: […, $requires(["money", $import$1])], load: $load };
//     }
//
// A *facade* is what JavaScript imports in a bundle. It runs a definition and exports the result:
//
//     const $exports = $importModule($definition), $export$total = $exports?.total;
//     export { $exports as default, $export$total as total };
//
// A *standalone* module is both in one file. It leaves `require` to look for files when it runs.
//
// A bundler plugin therefore gives each Lua file two IDs, and for either calls `analyseModule` (src/compile.ts).
// For the plain ID it returns `compileFacade(module, definitionId)`. For the definition's ID it asks
// `Resolver.resolve` (resolver.ts) for the module's links, and returns `compileDefinition(module, links, …)`.

import type * as Js from "estree";
import { packSites } from "../../runtime/calls/packed-sites.ts";
import type { ShapeDescription } from "../../runtime/interop/shapes.ts";
import { encodeText } from "../../runtime/interop/text.ts";
import { moduleFormat } from "../../runtime/modules/linking.ts";
import { exportedNames } from "../analysis/capabilities/outline.ts";
import type { Require } from "../analysis/capabilities/requires.ts";
import type { LoweredChunk } from "../lower/chunk.ts";
import * as js from "../lower/javascript/builders.ts";
import { readableText } from "../syntax/source.ts";
import { cModuleNames, cModuleSteps } from "./c-modules.ts";
import { Imports, type RuntimeLocator } from "./imports.ts";
import { isScript, type ModuleFacts } from "./module-facts.ts";
import { reflectionFields } from "./reflection.ts";
import { fromHost, requiresFiles, setUpSteps } from "./set-up.ts";

/** A module name that stands for an import. */
export interface Link extends Pick<Require, "name" | "relative"> {
  /**
   * `lua` imports a definition, `namespace` a JavaScript module, and `replacement` one that stands in for Lua.
   * `builtIn` brings a C module from the runtime, by its name alone.
   */
  kind: "lua" | "namespace" | "replacement" | "builtIn";
  specifier: string;
}

const definitionName = () => js.id("$definition");

/** The links for each `require "js:NAME"`. */
export function foreignLinks({ requires }: ModuleFacts): Link[] {
  const names = new Set(requires.known.map(({ name }) => name).filter((name) => name.startsWith("js:")));
  return [...names].map((name) => ({ name, kind: "namespace", specifier: readableText(name.slice(3)) }));
}

export function builtInLink(name: string): Link {
  return { name, kind: "builtIn", specifier: name };
}

function linkEntry(imports: Imports, { name, relative, kind, specifier }: Link): js.Expression {
  const imported = imports.named(specifier, kind === "lua" ? "default" : "*");
  const target =
    kind === "lua"
      ? imported
      : js.call(imports.runtime(kind === "namespace" ? "namespaceModule" : "replacementModule"), imported);
  const route = relative ? [js.number(relative[0]), js.string(relative[1])] : [];
  return js.array([js.string(name), target, ...route]);
}

function define(
  imports: Imports,
  module: ModuleFacts,
  lowered: LoweredChunk,
  links: Link[],
  { needsEverything = false, keepsSource = false },
): js.Statement[] {
  for (const helper of lowered.helpers) imports.runtime(helper);
  const loadName = js.id("$load");
  const load = js.functionOf(
    loadName,
    [js.id("$base")],
    [...lowered.declarations, js.returns(lowered.instantiate)],
  );
  const steps = setUpSteps(imports, module, lowered.helpers, needsEverything);
  if (module.facts.profile.sharesObjects) steps.push(imports.runtime("shareObjects"));
  const builtIn = links.filter(({ kind }) => kind === "builtIn").map(({ name }) => name);
  steps.push(...cModuleSteps(imports, builtIn));
  const edges = links.filter(({ kind }) => kind !== "builtIn").map((link) => linkEntry(imports, link));
  if (edges.length > 0) steps.push(js.call(imports.runtime("requires"), ...edges));
  const definition = js.object({
    format: js.number(moduleFormat),
    lua: js.string(module.facts.dialect.version),
    name: js.string(module.name),
    source: js.string(encodeText(`@${module.filename}`)),
    sites: js.call(
      imports.runtime("packedSites"),
      js.number(lowered.sites.length),
      js.string(packSites(lowered.sites)),
    ),
    functions: js.array(lowered.functions.map((numbers) => js.array(numbers.map(js.number)))),
    ...reflectionFields(module.facts, keepsSource),
    setUp: js.array(steps),
    load: loadName,
    // webpack's minifier loses the mappings of a function that it inlines, which it cannot do to one that names itself.
    definition: definitionName(),
  });
  // A declaration is hoisted, so modules that require each other can name each other.
  return [load, js.functionOf(definitionName(), [], [js.returns(definition)])].map(js.declareFunction);
}

/** `whole?.name` */
function optionalField(whole: js.Expression, name: string): js.Expression {
  return { type: "ChainExpression", expression: { ...js.member(whole, name), optional: true } };
}

function dataOf(value: object | string | number): js.Expression {
  if (typeof value !== "object") return typeof value === "string" ? js.string(value) : js.number(value);
  if (Array.isArray(value)) return js.array(value.map(dataOf));
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return js.object(Object.fromEntries(fields.map(([name, field]) => [name, dataOf(field)])));
}

/** `$withShapes($importModule($definition), [{ form: "list" }, …])` */
function moduleResult(imports: Imports, args: js.Expression[], shapes: ShapeDescription[]): js.Expression {
  const result = js.call(imports.runtime("importModule"), ...args);
  return shapes.length === 0 ? result : js.call(imports.runtime("withShapes"), result, dataOf(shapes));
}

function exportResult(result: js.Expression, module: ModuleFacts): Js.Program["body"] {
  const whole = js.id("$exports");
  const fields = exportedNames(module.outlines.result).map((name) => ({
    name,
    local: js.id(`$export$${name}`),
  }));
  const specifiers = [{ name: "default", local: whole }, ...fields].map(({ name, local }) => ({
    type: "ExportSpecifier" as const,
    local,
    exported: js.id(name),
  }));
  return [
    js.declare("const", [[whole, result]]),
    ...fields.map(({ name, local }) => js.declare("const", [[local, optionalField(whole, name)]])),
    { type: "ExportNamedDeclaration", specifiers, attributes: [] },
  ];
}

function program(imports: Imports, body: Js.Program["body"]): Js.Program {
  return { type: "Program", sourceType: "module", body: [...imports.declarations(), ...body] };
}

export function assembleDefinition(
  module: ModuleFacts,
  lowered: LoweredChunk,
  links: Link[],
  locate?: RuntimeLocator,
  keepsSource = false,
): Js.Program {
  const imports = new Imports(locate);
  const needsEverything = module.use.reachesLoad !== undefined;
  const [load, declaration] = define(imports, module, lowered, links, { needsEverything, keepsSource });
  // DevTools finds no names of functions or variables inside an `export default function`.
  const specifiers = [
    { type: "ExportSpecifier" as const, local: definitionName(), exported: js.id("default") },
  ];
  return program(imports, [
    load,
    declaration,
    { type: "ExportNamedDeclaration", specifiers, attributes: [] },
  ]);
}

export function assembleFacade(
  module: ModuleFacts,
  specifier: string,
  shapes: ShapeDescription[],
  locate?: RuntimeLocator,
): Js.Program {
  const imports = new Imports(locate);
  const definition = imports.named(specifier, "default", definitionName().name);
  return program(imports, exportResult(moduleResult(imports, [definition], shapes), module));
}

export function assembleStandalone(
  module: ModuleFacts,
  lowered: LoweredChunk,
  shapes: ShapeDescription[],
): Js.Program {
  const imports = new Imports();
  const needsEverything = module.use.reachesLoad !== undefined || requiresFiles(module);
  // The files that it finds when it runs may require any C module.
  const links = [...foreignLinks(module), ...(requiresFiles(module) ? cModuleNames.map(builtInLink) : [])];
  const declarations = define(imports, module, lowered, links, { needsEverything });
  const takesArguments = isScript(module) && module.facts.scopes.chunk.usesVararg;
  const values = takesArguments ? [js.call(fromHost(imports, "commandArguments"))] : [];
  const result = moduleResult(imports, [definitionName(), ...values], shapes);
  return program(imports, [...declarations, ...exportResult(result, module)]);
}
