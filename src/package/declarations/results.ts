// Infers what a function returns, where that is an instance of a class. Anything less certain is `any`.
//
//     function Stack.new() return setmetatable({ items = {} }, Stack) end    gives a Stack
//     function Stack:push(item) …; return self end                           gives its object

import { fixedValue } from "../../analysis/capabilities/global-paths.ts";
import { assignmentsIn, type Variable, variableOf } from "../../analysis/scopes/scope-facts.ts";
import type { ModuleFacts } from "../../link/module-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import { contains, walk } from "../../syntax/walk.ts";
import type { Catalog, Value } from "./catalog.ts";
import { Instances, joinKeys, type Keys, keysOf, keysUsedOn } from "./instances.ts";
import { type LuaType, named, type Slot } from "./type-syntax.ts";

/** A function that is being read. */
interface Frame {
  module: ModuleFacts;
  code: Lua.FunctionExpression;
  /** The table from which it was taken, if that is its first argument. */
  owner: Value | undefined;
  /** How many calls and variables have led here. */
  steps: number;
}

/** A table that a function makes, which is an instance once it has `methods`. */
interface Made {
  keys: Keys;
  methods?: Value;
  isCallable?: boolean;
}

type Result = LuaType | Made;

const anything = named("any");
const nothing = named("nil");
const mostSteps = 8;
/** Calls that branch and call again could otherwise be followed for ever. */
const mostExpressions = 300;

function returnsOf(code: Lua.FunctionExpression): Lua.Return[] {
  const returns: Lua.Return[] = [];
  walk(code.body, (node) => {
    if (node.type === "Return") returns.push(node);
    return node.type !== "Function";
  });
  return returns;
}

function mayReachEnd({ statements }: Lua.Block, module: ModuleFacts): boolean {
  const last = statements.at(-1);
  if (last?.type === "Do") return mayReachEnd(last.body, module);
  if (last?.type === "CallStatement") return !isCallOf("error", last.call, module);
  if (last?.type !== "If" || !last.otherwise) return last?.type !== "Return";
  return [...last.clauses.map(({ body }) => body), last.otherwise].some((body) => mayReachEnd(body, module));
}

function isCallOf(path: string, node: Lua.Expression, { paths }: ModuleFacts): boolean {
  return node.type === "Call" && paths.of(node.callee) === path;
}

const finders = new WeakMap<Catalog, ResultFinder>();

/** A catalog has one, so that each class is added to it once. */
export function resultFinderOf(catalog: Catalog): ResultFinder {
  if (!finders.has(catalog)) finders.set(catalog, new ResultFinder(catalog));
  return finders.get(catalog) as ResultFinder;
}

export class ResultFinder {
  private readonly catalog: Catalog;
  private readonly instances: Instances;
  private expressionsLeft = 0;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
    this.instances = new Instances(catalog);
  }

  /** `owner` is the table that the function gets as its first argument, if it does. */
  resultsOf({ module }: Value, code: Lua.FunctionExpression, owner: Value | undefined): Slot[] {
    const returns = returnsOf(code);
    if (returns.every(({ values }) => values.length === 0)) return [];
    const rest = { name: "...", type: anything, isOptional: true };
    this.expressionsLeft = mostExpressions;
    const types = this.ofFunction({ module, code, owner, steps: 0 }).map((result) =>
      "kind" in result
        ? result
        : result.methods
          ? this.instances.typeOf(result.methods, result.keys, result.isCallable)
          : anything,
    );
    if (types.includes(anything) || types.every((type) => type === nothing)) return [rest];
    const first: Slot = { name: "", type: { kind: "union", members: types }, isOptional: false };
    const isSingle = ({ values: [value, ...more] }: Lua.Return) =>
      more.length === 0 && (value?.type === "Name" || (value && isCallOf("setmetatable", value, module)));
    return returns.every(isSingle) ? [first] : [first, rest];
  }

  /** Each thing that its first result can be. */
  private ofFunction(frame: Frame): Result[] {
    const results = returnsOf(frame.code).flatMap(({ values }) =>
      values.length > 0 ? this.of(values[0], frame) : [nothing],
    );
    return mayReachEnd(frame.code.body, frame.module) ? [...results, nothing] : results;
  }

  private of(expression: Lua.Expression, outer: Frame): Result[] {
    const node = withoutParentheses(expression);
    const frame = { ...outer, steps: outer.steps + 1 };
    const { module } = frame;
    const cast = this.catalog.annotationsAt(module, [expression]).find(({ type }) => type)?.type;
    if (cast) return [cast];
    if (frame.steps > mostSteps || this.expressionsLeft-- <= 0) return [anything];
    if (node.type === "Nil") return [nothing];
    if (node.type === "Table") return [{ keys: keysOf(node.fields.map(({ key }) => key)) }];
    if (node.type === "Name") return this.ofVariable(variableOf(module.paths.scopes, node), frame);
    if (node.type !== "Call" && node.type !== "MethodCall") return [anything];
    if (isCallOf("error", node, module)) return [];
    if (!isCallOf("setmetatable", node, module) || node.arguments.length < 2) return this.ofCall(node, frame);
    return this.inheriting(this.of(node.arguments[0], frame), node.arguments[1], frame);
  }

  private inheriting(tables: Result[], metatable: Lua.Expression, frame: Frame): Result[] {
    const methods = this.methodsOf(metatable, frame);
    const keys = joinKeys(
      tables.map((table) => ("keys" in table ? table.keys : { names: [], isOpen: true })),
    );
    const isCallable = this.valueOf(metatable, frame).outline.fields.has("__call");
    return [methods ? { keys, methods, isCallable } : anything];
  }

  private ofVariable(variable: Variable | undefined, frame: Frame): Result[] {
    const { module, code, owner } = frame;
    const { scopes } = module.paths;
    if (variable === undefined || variable.owner.node !== code) return [anything];
    const statement = code.body.statements.find(
      (node) => node.type === "Local" && node.names[0] === variable.declaration,
    );
    for (const { type, definitions } of this.catalog.annotationsAt(module, statement ? [statement] : [])) {
      if (type || definitions.length > 0) return [type ?? named(definitions.at(-1)?.name ?? "any")];
    }
    const calls = scopes.calls.filter(
      (call) => contains(code, call) && call.arguments.some((node) => variableOf(scopes, node) === variable),
    );
    const settings = calls.filter(
      (call) => isCallOf("setmetatable", call, module) && variableOf(scopes, call.arguments[0]) === variable,
    );
    const isFixed = variable.writes.length === 0;
    const isSelf = owner !== undefined && variable === variable.owner.parameters[0];
    if (isSelf && isFixed && settings.length === 0) return [named("self")];
    let results = isFixed && variable.initializer ? this.of(variable.initializer, frame) : [anything];
    if (settings.length > 1) return [anything];
    if (settings[0]?.arguments[1]) results = this.inheriting(results, settings[0].arguments[1], frame);
    // A function that is handed the table may add to it.
    const used = [keysUsedOn(variable, module), { names: [], isOpen: calls.length > settings.length }];
    return results.map((result) =>
      "keys" in result ? { ...result, keys: joinKeys([result.keys, ...used]) } : result,
    );
  }

  private ofCall(call: Lua.Call | Lua.MethodCall, frame: Frame): Result[] {
    const { catalog } = this;
    const table = this.valueOf(call.type === "Call" ? call.callee : call.object, frame);
    const member =
      call.type === "Call" ? catalog.callOf(table) : catalog.fieldsOf(table).get(call.method.value);
    const callee = catalog.follow(member ?? table);
    const code = callee.outline.value;
    if (code?.type !== "Function" || callee.outline.isReassigned) return [anything];
    const annotation = catalog.annotationsOf(callee).find(({ results }) => results.length > 0);
    if (annotation) return [annotation.generics.length > 0 ? anything : annotation.results[0].type];
    const owner = member && table;
    const results = this.ofFunction({ module: callee.module, code, owner, steps: frame.steps });
    // What `self` stands for is known only where the call hands on the caller's own.
    const isSelf = (result: Result) => "name" in result && result.name === "self";
    return results.map((result) =>
      isSelf(result) && owner?.outline !== frame.owner?.outline ? anything : result,
    );
  }

  /** The value of an expression among those that exist once the module has loaded. */
  private valueOf(expression: Lua.Expression, frame: Frame): Value {
    const { module, code, owner } = frame;
    const node = withoutParentheses(expression);
    if (node.type === "Index" && node.key.type === "String" && frame.steps <= mostSteps) {
      const table = this.valueOf(node.object, { ...frame, steps: frame.steps + 1 });
      const field = this.catalog.fieldsOf(table).get(node.key.value);
      if (field) return this.catalog.follow(field);
    }
    const { scopes } = module.paths;
    const variable = variableOf(scopes, node);
    if (owner && variable && variable === scopes.functions.get(code)?.parameters[0]) return owner;
    const held = node.type === "Name" && variable?.owner.node === code && fixedValue(scopes, node);
    if (held && frame.steps <= mostSteps) return this.valueOf(held, { ...frame, steps: frame.steps + 1 });
    return this.catalog.follow({ outline: module.outlines.of(node), module });
  }

  /** The table that a metatable's `__index` is, also where the constructor itself sets that. */
  private methodsOf(expression: Lua.Expression, frame: Frame): Value | undefined {
    const metatable = this.valueOf(expression, frame);
    const isIndex = (key: Lua.Expression | undefined) => key?.type === "String" && key.value === "__index";
    const [, assigned] =
      assignmentsIn(frame.code.body.statements).find(
        ([target]) =>
          target.type === "Index" &&
          isIndex(target.key) &&
          this.valueOf(target.object, frame).outline === metatable.outline,
      ) ?? [];
    const made = metatable.outline.value;
    const isLocal = made?.type === "Table" && metatable.module === frame.module && contains(frame.code, made);
    const given = assigned ?? (isLocal ? made.fields.find(({ key }) => isIndex(key))?.value : undefined);
    const outline = metatable.outline.fields.get("__index");
    const methods = given
      ? this.valueOf(given, frame)
      : outline && this.catalog.follow({ ...metatable, outline });
    const node = methods?.outline.value;
    // A table that each call makes afresh is no class.
    const isLasting = node && !(methods.module === frame.module && contains(frame.code, node));
    return isLasting && methods.outline.fields.size + Number(node.type === "Table") > 0 ? methods : undefined;
  }
}
