// Reading and writing the fields of tables, globals among them.
//
//     t.size          t?.size ?? $inherit(site, t, "size")
//     t[i]            t?.λarray?.[i] ?? $index(site, t, i)
//     t.size = n      if (t?.size !== undefined || …no __newindex…) t.size = n; else $setIndex(site, t, "size", n);

import { isOnly, type Kind, kindOfTypes, Type } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context, Place } from "../context.ts";
import * as js from "../javascript/builders.ts";
import { describe, operatorPlace } from "../statements/places.ts";
import { Holder } from "./fields.ts";
import { inheritedLookup, methodLookup } from "./lookups.ts";
import { Evaluation, isVolatile, numberGuards, type Operand, tight } from "./operands.ts";

/** A table and a key, both evaluated. */
export interface Slot {
  object: Operand;
  key: Operand;
  /** A global has none. */
  node?: Lua.Index;
  place: Place;
}

function constantKey({ code }: Operand): string | undefined {
  return code.type === "Literal" && typeof code.value === "string" ? code.value : undefined;
}

function holderOf(context: Context, { object, node }: Slot): Holder {
  return new Holder(context, object, node?.object);
}

/** The engine takes a negative, fractional or huge index for the name of a property, and is then slow at that place for ever. */
function indexGuards(context: Context, key: Operand): js.Expression[] {
  const guards = numberGuards(context, [key]);
  const isNatural = key.kind.types === Type.integer ? key.kind.min >= 0 : key.code.type === "Literal";
  return isNatural
    ? guards
    : [...guards, js.binary(js.binary(key.code, ">>>", js.number(0)), "===", key.code)];
}

export function indexPlace(context: Context, node: Lua.Index, operation: string, line = node.endLine): Place {
  return { offset: node.key.start, line, operation, operands: [describe(context, node.object)] };
}

const longestShortString = 40;

/** Evaluates a table and a key, each when Lua does. `later` is what runs before the field is read or written. */
export function evaluateIndex(
  context: Context,
  evaluation: Evaluation,
  node: Lua.Index,
  later: Lua.Expression[] = [],
): Pick<Slot, "object" | "key"> {
  const { upvalueKeys } = context.dialect;
  const evaluateKey = () => evaluation.value(node.key, evaluation.mustCopy(node.key, later));
  if (upvalueKeys === "none" || node.object.type !== "Name" || !isVolatile(context, node.object)) {
    const copy = evaluation.mustCopy(node.object, [node.key, ...later]);
    return { object: evaluation.value(node.object, copy), key: evaluateKey() };
  }
  const key = evaluateKey();
  const isDirect = upvalueKeys === "any" || (constantKey(key)?.length ?? Infinity) <= longestShortString;
  return { object: evaluation.value(node.object, !isDirect && evaluation.mustCopy(node.object, later)), key };
}

/** Before 5.2 each function has an environment of its own. */
export function environmentOf(context: Context): js.Expression {
  return js.member(js.id(context.selfName), "λenv");
}

export function globalSlot(context: Context, node: Lua.Name, operation: string, line = node.line): Slot {
  const { scopes, kinds } = context.chunk.facts;
  const binding = scopes.bindings.get(node);
  const environment = binding?.kind === "global" ? binding.environment : scopes.environment;
  const object = context.dialect.hasEnvironmentVariable
    ? { code: context.variable(environment), kind: kindOfTypes(kinds.ofVariable(environment).types) }
    : { code: environmentOf(context), kind: kindOfTypes(Type.table) };
  const role = environment.owner === context.scope && environment.declaration ? "local" : "upvalue";
  const operands = object.kind.types === Type.table ? [] : [`${role} '_ENV'`];
  const key = { code: js.string(node.name), kind: kindOfTypes(Type.string) };
  return { object, key, place: { offset: node.start, line, operation, operands } };
}

function readField(context: Context, slot: Slot, name: string): js.Expression {
  const { object, key, place, node } = slot;
  if (context.chunk.profile.debug) return context.slowPath("index", place, object.code, key.code);
  const rest =
    node && context.isHot && context.chunk.facts.guesses.mayBeAbsent(name)
      ? context.suspendable(place, (site) => js.call(inheritedLookup(context, name), site, object.code))
      : context.slowPath("inherit", place, object.code, key.code);
  return js.firstPresent([holderOf(context, slot).field(name), rest]);
}

/** Whether it is worth trying the array before the helper. */
function triesArray(context: Context, kind: Kind, node: Lua.Expression | undefined): boolean {
  if (!context.isHot || !(kind.types & Type.number)) return false;
  const { guesses } = context.chunk.facts;
  if (isOnly(kind, Type.number) || node === undefined) return true;
  return context.isHottest ? !guesses.isKey(node) : guesses.isNumber(node);
}

function readElement(context: Context, slot: Slot): js.Expression {
  const { object, key, place } = slot;
  const general = context.slowPath("index", place, object.code, key.code);
  const holder = holderOf(context, slot);
  const guards = [...indexGuards(context, key), ...holder.nilGuards()];
  if (!context.isHottest || guards.length === 0)
    return js.firstPresent([js.guarded(guards, holder.element(key.code), js.nil), general]);
  const value = context.temporary();
  const isFound = js.isPresent(js.assign(value, holder.element(key.code)));
  return js.conditional(js.and([...guards, isFound]), value, general);
}

export function lowerGlobal(context: Context, node: Lua.Name): js.Expression {
  const slot = globalSlot(context, node, "index");
  if (context.chunk.profile.hasPlainGlobals) return js.at(node.start, js.member(slot.object.code, node.name));
  return js.at(node.start, readField(context, slot, node.name));
}

/** Reads the name of a method, which the object is likely to inherit. */
export function lookUp(context: Context, place: Place, object: js.Expression, key: string): js.Expression {
  if (!context.isHot) return context.slowPath("index", place, object, js.string(key));
  return context.suspendable(place, (site) => js.call(methodLookup(context, key), site, object));
}

function isPlainLibrary({ chunk }: Context, node: Lua.Expression): boolean {
  return node.type === "Name" && !!chunk.profile.plainLibraries?.has(node.name) && !chunk.variableOf(node);
}

export function lowerIndex(context: Context, node: Lua.Index): js.Expression {
  if (node.key.type === "String" && isPlainLibrary(context, node.object))
    return js.member(context.expression(node.object), node.key.value);
  const place = indexPlace(context, node, "index");
  const isField = node.key.type === "String" && context.isHot;
  const isElement = triesArray(context, context.kind(node.key), node.key);
  if (!isField && !isElement && !isVolatile(context, node.object))
    return context.slowPath("index", place, tight(context, node.object), tight(context, node.key));
  const evaluation = new Evaluation(context);
  const { object, key } = evaluateIndex(context, evaluation, node);
  const slot = { object, key, node, place };
  const name = constantKey(slot.key);
  if (name !== undefined) return evaluation.before(readField(context, slot, name));
  return evaluation.before(
    isElement
      ? readElement(context, slot)
      : context.slowPath("index", place, slot.object.code, slot.key.code),
  );
}

/** `typeof t === "object" && t.λtable && t.λmeta === undefined ? $rawLength(t) : $length(site, t)` */
export function lowerLength(context: Context, node: Lua.Unary): js.Expression {
  if (context.kind(node.operand).types === Type.string)
    return js.member(tight(context, node.operand), "length");
  const place = operatorPlace(context, node, "len");
  if (!context.isHottest) return context.slowPath("length", place, tight(context, node.operand));
  const evaluation = new Evaluation(context);
  const object = evaluation.value(node.operand);
  // A string has many hidden classes, which must not reach the read of `λtable`.
  const isTable = [js.isType(object.code, "object"), js.member(object.code, "λtable")];
  const guards = [
    ...(object.kind.types === Type.table ? [] : isTable),
    js.isNil(js.member(object.code, "λmeta")),
  ];
  const general = () => context.slowPath("length", place, object.code);
  return evaluation.before(js.guarded(guards, context.helper("rawLength", object.code), general));
}

/** Whether a store is nothing but a call of a helper, which mentions the value only once. */
export function storesByHelper(context: Context, { key, node }: Slot): boolean {
  if (context.chunk.profile.countsBytes || !context.isHot) return true;
  return constantKey(key) === undefined && !triesArray(context, key.kind, node?.key);
}

export function store(context: Context, slot: Slot, value: js.Expression): js.Statement {
  const { object, key, place } = slot;
  const name = constantKey(key);
  const plainHelper = name === undefined || context.isHot ? "setIndex" : "storeField";
  const helper = context.chunk.profile.countsBytes ? "storeCounted" : plainHelper;
  const general = js.statement(context.slowPath(helper, place, object.code, key.code, value));
  if (storesByHelper(context, slot)) return general;
  const holder = holderOf(context, slot);
  const assign = (target: js.Target) => js.statement(js.assign(target, value));
  if (name !== undefined) return js.branch(holder.accepts(name), assign(holder.member(name)), general);
  const element = () => js.member(holder.member("λarray"), key.code);
  const fits = js.or([js.isPresent(element()), context.helper("hasRoom", object.code, key.code, value)]);
  return js.branch(
    js.and([...indexGuards(context, key), ...holder.guards(), fits]),
    assign(element()),
    general,
  );
}
