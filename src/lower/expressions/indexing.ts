// Reading and writing the fields of tables, globals among them.
//
// A fast path is one chain of `&&` whose every failure leads to the same helper. The engine drops a branch
// that has never run, and can then drop the checks that an earlier access has made. `?.` would be shorter,
// but it joins its two paths again, and the engine forgets there what it had learnt.

import { kindOfTypes, Type } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context, Place } from "../context.ts";
import * as js from "../javascript/builders.ts";
import { describe, operatorPlace } from "../statements/places.ts";
import { lookupOf } from "./lookups.ts";
import { Evaluation, isCold, isVolatile, numberGuards, type Operand, tight } from "./operands.ts";

/** A table and a key, both evaluated. */
export interface Slot {
  object: Operand;
  key: Operand;
  place: Place;
}

function constantKey({ code }: Operand): string | undefined {
  return code.type === "Literal" && typeof code.value === "string" ? code.value : undefined;
}

function tableGuards({ code, kind }: Operand): js.Expression[] {
  return kind.types === Type.table ? [] : [js.isPresent(code), js.member(code, "λtable")];
}

function isNumericKey({ kind }: Operand): boolean {
  return (kind.types & Type.number) !== 0;
}

/** The engine takes a negative index for the name of a property, and is then slow at that place for ever. */
function indexGuards(context: Context, key: Operand): js.Expression[] {
  const guards = numberGuards(context, [key]);
  const isNatural = key.kind.types === Type.integer ? key.kind.min >= 0 : key.code.type === "Literal";
  return isNatural ? guards : [...guards, js.binary(key.code, ">=", js.number(0))];
}

function element({ object, key }: Slot) {
  return js.member(js.member(object.code, "λarray"), key.code);
}

function field({ object, key }: Slot) {
  return js.member(object.code, constantKey(key) ?? key.code);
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
): Omit<Slot, "place"> {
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

/** Reads into a temporary, and tests that this settles the matter. */
type Attempt = (value: js.Identifier) => js.Expression;

/** `guards && attempt ? $1 : general` */
function readOr(
  context: Context,
  guards: js.Expression[],
  attempt: Attempt,
  general: js.Expression,
): js.Expression {
  const value = context.temporary();
  return js.conditional(js.and([...guards, attempt(value)]), value, general);
}

/** `($1 = t.λarray[k]) !== undefined` */
function tryElement(slot: Slot): Attempt {
  return (value) => js.isPresent(js.assign(value, element(slot)));
}

/** `($1 = t.x) !== undefined`, and for a key that may well be absent, `|| t.λmeta === undefined` */
function tryField(slot: Slot, mayBeAbsent: boolean): Attempt {
  return (value) => {
    const isFound = js.isPresent(js.assign(value, field(slot)));
    return mayBeAbsent ? js.logical(isFound, "||", js.isNil(js.member(slot.object.code, "λmeta"))) : isFound;
  };
}

/** `t !== undefined && t.λtable && ($1 = t.x) !== undefined ? $1 : general` */
function readField(context: Context, slot: Slot, general: js.Expression, mayBeAbsent = false): js.Expression {
  const guards = tableGuards(slot.object);
  if (guards.length === 0 && !mayBeAbsent) return js.logical(field(slot), "??", general);
  return readOr(context, guards, tryField(slot, mayBeAbsent), general);
}

/** A key that is not known to be a string. */
function readEntry(context: Context, node: Lua.Index, slot: Slot, general: js.Expression): js.Expression {
  const { object, key } = slot;
  const isNumber = indexGuards(context, key);
  if (key.kind.types & Type.string && !context.chunk.facts.guesses.isNumber(node.key)) {
    // typeof k === "string" ? ($1 = t[k]) !== undefined || t.λmeta === undefined : typeof k === "number" && …
    const either: Attempt = (value) =>
      js.conditional(
        js.isType(key.code, "string"),
        tryField(slot, true)(value),
        js.and([...isNumber, tryElement(slot)(value)]),
      );
    return readOr(context, tableGuards(object), either, general);
  }
  if (!isNumericKey(key)) return general;
  const guards = [...isNumber, ...tableGuards(object)];
  return guards.length === 0
    ? js.logical(element(slot), "??", general)
    : readOr(context, guards, tryElement(slot), general);
}

export function lowerGlobal(context: Context, node: Lua.Name): js.Expression {
  const slot = globalSlot(context, node, "index");
  if (context.chunk.profile.hasPlainGlobals) return js.at(node.start, js.member(slot.object.code, node.name));
  return js.at(
    node.start,
    readField(context, slot, context.slowPath("index", slot.place, slot.object.code, slot.key.code)),
  );
}

/** Reads a string key that the object is likely to inherit. */
export function lookUp(context: Context, place: Place, object: js.Expression, key: string): js.Expression {
  if (!context.isHot) return context.slowPath("index", place, object, js.string(key));
  return context.suspendable(place, (site) => js.call(lookupOf(context, key), site, object));
}

function isPlainLibrary({ chunk }: Context, node: Lua.Expression): boolean {
  return node.type === "Name" && !!chunk.profile.plainLibraries?.has(node.name) && !chunk.variableOf(node);
}

export function lowerIndex(context: Context, node: Lua.Index): js.Expression {
  if (node.key.type === "String" && isPlainLibrary(context, node.object))
    return js.member(context.expression(node.object), node.key.value);
  const place = indexPlace(context, node, "index");
  if (isCold(context, node.object)) {
    return context.slowPath("index", place, tight(context, node.object), tight(context, node.key));
  }
  const evaluation = new Evaluation(context);
  const { object, key } = evaluateIndex(context, evaluation, node);
  const slot = { object, key, place };
  const name = constantKey(key);
  const general =
    name === undefined
      ? context.slowPath("index", place, object.code, key.code)
      : lookUp(context, place, object.code, name);
  return evaluation.before(
    key.kind.types === Type.string
      ? readField(context, slot, general, context.chunk.facts.guesses.mayBeAbsent(node))
      : readEntry(context, node, slot, general),
  );
}

/** `t !== undefined && t.λtable && t.λmeta === undefined ? $rawLength(t) : $length(site, t)` */
export function lowerLength(context: Context, node: Lua.Unary): js.Expression {
  if (context.kind(node.operand).types === Type.string)
    return js.member(tight(context, node.operand), "length");
  const place = operatorPlace(context, node, "len");
  if (!context.isHot) return context.slowPath("length", place, tight(context, node.operand));
  const evaluation = new Evaluation(context);
  const object = evaluation.value(node.operand);
  const guards = [...tableGuards(object), js.isNil(js.member(object.code, "λmeta"))];
  const general = () => context.slowPath("length", place, object.code);
  return evaluation.before(js.guarded(guards, context.helper("rawLength", object.code), general));
}

/** `if (t !== undefined && t.λtable && (t.x !== undefined || no __newindex)) t.x = v; else $setIndex(…);` */
export function store(context: Context, slot: Slot, value: js.Expression): js.Statement {
  const { object, key, place } = slot;
  const helper = context.chunk.profile.countsBytes ? "storeCounted" : "setIndex";
  const general = js.statement(context.slowPath(helper, place, object.code, key.code, value));
  if (helper === "storeCounted") return general;
  const name = constantKey(key);
  if (name !== undefined) {
    // Even cold code stores by name: a table filled by computed keys soon loses its hidden class.
    const metatable = js.member(object.code, "λmeta");
    const isWritable = js.or([
      js.isPresent(field(slot)),
      js.isNil(metatable),
      js.isNil(js.member(metatable, "__newindex")),
    ]);
    const test = context.isHot
      ? js.and([...tableGuards(object), isWritable])
      : context.helper("isPlain", object.code);
    return js.branch(test, js.statement(js.assign(field(slot), value)), general);
  }
  if (!context.isHot || !isNumericKey(key)) return general;
  const fits = js.or([js.isPresent(element(slot)), context.helper("hasRoom", object.code, key.code, value)]);
  const guards = [...indexGuards(context, key), ...tableGuards(object), fits];
  return js.branch(js.and(guards), js.statement(js.assign(element(slot), value)), general);
}
