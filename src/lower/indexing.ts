// Reading and writing the fields of tables, globals among them.

import { kindOfTypes, Type } from "../analysis/kind.ts";
import type * as Lua from "../syntax/ast.ts";
import * as js from "./builders.ts";
import type { Context, Place } from "./context.ts";
import { lookupOf } from "./lookups.ts";
import { Evaluation, isCold, isRaw, numberGuards, type Operand, tight } from "./operands.ts";
import { describe } from "./places.ts";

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
  return kind.types === Type.table ? [] : [js.optional(code, "λtable")];
}

function isNumericKey({ kind }: Operand): boolean {
  return (kind.types & Type.number) !== 0;
}

/** `t?.λarray?.[k]` */
function element(object: Operand, key: Operand): js.Expression {
  if (object.kind.types !== Type.table) return js.optional(object.code, "λarray", key.code);
  return js.member(js.member(object.code, "λarray"), key.code);
}

export function indexPlace(context: Context, node: Lua.Index, operation: string, line = node.endLine): Place {
  return { offset: node.key.start, line, operation, operands: [describe(context, node.object)] };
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
    ? { code: context.variable(environment), kind: { ...kinds.ofVariable(environment), loose: false } }
    : { code: environmentOf(context), kind: kindOfTypes(Type.table) };
  const role = environment.owner === context.scope && environment.declaration ? "local" : "upvalue";
  const operands = object.kind.types === Type.table ? [] : [`${role} '_ENV'`];
  const key = { code: js.string(node.name), kind: kindOfTypes(Type.string) };
  return { object, key, place: { offset: node.start, line, operation, operands } };
}

/** `(t?.λtable && t.x) ?? general` */
function readField({ object, key }: Slot, general: js.Expression): js.Expression {
  const field = js.member(object.code, constantKey(key) ?? key.code);
  return js.logical(js.and([...tableGuards(object), field]), "??", general);
}

export function lowerGlobal(context: Context, node: Lua.Name): js.Expression {
  const slot = globalSlot(context, node, "index");
  return js.at(
    node.start,
    readField(slot, context.slowPath("index", slot.place, slot.object.code, slot.key.code)),
  );
}

/** Reads a string key that the object is likely to inherit. */
export function lookUp(context: Context, place: Place, object: js.Expression, key: string): js.Expression {
  if (!context.isHot) return context.slowPath("index", place, object, js.string(key));
  return context.suspendable(place, (site) => js.call(lookupOf(context, key), site(), object));
}

export function lowerIndex(context: Context, node: Lua.Index): js.Expression {
  const place = indexPlace(context, node, "index");
  if (isCold(context, node.object)) {
    return context.slowPath("index", place, tight(context, node.object), tight(context, node.key));
  }
  const evaluation = new Evaluation(context);
  const object = evaluation.value(node.object, evaluation.mustCopy(node.object, [node.key]));
  const key = evaluation.value(node.key);
  const name = constantKey(key);
  if (name !== undefined) {
    return evaluation.before(readField({ object, key, place }, lookUp(context, place, object.code, name)));
  }
  const general = context.slowPath("index", place, object.code, key.code);
  if (key.kind.types === Type.string) return evaluation.before(readField({ object, key, place }, general));
  if (!isNumericKey(key)) return evaluation.before(general);
  // (typeof k === "number" ? t?.λarray?.[k] : undefined) ?? $index(site, t, k)
  const fast = js.guarded(numberGuards(context, [key]), element(object, key), js.nil);
  return evaluation.before(js.logical(fast, "??", general));
}

/** `if (t?.λtable && (t.x !== undefined || t.λmeta?.__newindex === undefined)) t.x = v; else $setIndex(…);` */
export function store(context: Context, { object, key, place }: Slot, value: js.Expression): js.Statement {
  const general = js.statement(context.slowPath("setIndex", place, object.code, key.code, value));
  const name = constantKey(key);
  if (name !== undefined) {
    // Even cold code stores by name: a table filled by computed keys soon loses its hidden class.
    const field = js.member(object.code, name);
    const isPlain = js.isNil(js.optional(js.member(object.code, "λmeta"), "__newindex"));
    const test = context.isHot
      ? js.and([js.optional(object.code, "λtable"), js.logical(js.isPresent(field), "||", isPlain)])
      : context.helper("isPlain", object.code);
    return js.branch(test, js.statement(js.assign(field, value)), general);
  }
  if (!context.isHot || !isNumericKey(key)) return general;
  const guards = isRaw(context, key.kind) ? [] : [js.isType(key.code, "number")];
  const target = js.member(js.member(object.code, "λarray"), key.code);
  return js.branch(
    js.and([...guards, js.isPresent(element(object, key))]),
    js.statement(js.assign(target, value)),
    general,
  );
}
