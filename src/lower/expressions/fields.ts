// Reads a string key straight off a value, which need not be a table.
//
// No other Lua value has a property that a Lua program can spell, but for the names below. So `t?.size` is either
// the table's own field or `undefined`, and only these names need a guard: `t?.λtable && t.length`.

import { Type } from "../../analysis/kinds/kind.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";
import type { Operand } from "./operands.ts";

/** A module that has been published relies on this list, so the runtime's values can gain no further names. */
export const reservedNames: ReadonlySet<string> = new Set(
  [
    // Object, Function and Number
    `__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__ __proto__ constructor hasOwnProperty
    isPrototypeOf propertyIsEnumerable toLocaleString toSource toString valueOf apply arguments bind call caller
    length name prototype toExponential toFixed toPrecision`,
    // String
    `anchor at big blink bold charAt charCodeAt codePointAt concat endsWith fixed fontcolor fontsize includes indexOf
    isWellFormed italics lastIndexOf link localeCompare match matchAll normalize padEnd padStart repeat replace
    replaceAll search slice small split startsWith strike sub substr substring sup toLocaleLowerCase
    toLocaleUpperCase toLowerCase toUpperCase toWellFormed trim trimEnd trimLeft trimRight trimStart`,
    // Coroutine, Userdata and File
    `body depth failure frames globals handler sites status yielded metatable userValues
    close device isClosed isStandard reader seek startReading write writer`,
  ].flatMap((names) => names.split(/\s+/)),
);

/** Whether a value that is no table may have a property of this name. */
export function needsGuard(key: string): boolean {
  return reservedNames.has(key) || /^\d+$/.test(key);
}

function receiverName(context: Context, variable: Variable): js.Identifier {
  return js.id(`${context.chunk.names.of(variable)}$`);
}

/** `const self$ = self ?? false;` for each of these variables that needs it: see analysis/kinds/receivers.ts. */
export function declareReceivers(context: Context, variables: Variable[]): js.Statement[] {
  const declarators = variables
    .filter((variable) => context.chunk.facts.receivers.has(variable))
    .map((variable): js.Declarator => {
      return [
        receiverName(context, variable),
        js.firstPresent([context.nameOf(variable), js.boolean(false)]),
      ];
    });
  return declarators.length === 0 ? [] : [js.declare("const", declarators)];
}

/** A value as the object of a property. */
export class Holder {
  private readonly code: js.Expression;
  private readonly isTable: boolean;
  private readonly mayBeNil: boolean;
  private readonly isHottest: boolean;

  constructor(context: Context, { code, kind }: Operand, node?: Lua.Expression) {
    const variable = node && context.chunk.variableOf(node);
    const isReceiver = variable?.owner === context.scope && context.chunk.facts.receivers.has(variable);
    this.code = isReceiver ? receiverName(context, variable) : code;
    this.isHottest = context.isHottest;
    this.isTable = kind.types === Type.table;
    this.mayBeNil = !isReceiver && (kind.types & Type.nil) !== 0;
  }

  /** `t?.λtable`, unless that is known. */
  guards(): js.Expression[] {
    // The engine forgets what it has checked where the two paths of `?.` join.
    if (this.isHottest && this.mayBeNil) return [js.isPresent(this.code), this.member("λtable")];
    return this.isTable ? [] : [this.property("λtable")];
  }

  /** `t !== undefined`, where that is quicker than `?.`. It goes in front of `element`. */
  nilGuards(): js.Expression[] {
    return this.isHottest && this.mayBeNil ? [js.isPresent(this.code)] : [];
  }

  /** For use once the guards have passed. */
  member(key: string): js.Target {
    return js.member(this.code, key);
  }

  /** Gives `undefined` unless the value is a table that has the key itself. */
  field(key: string): js.Expression {
    return needsGuard(key) && !this.isTable
      ? js.and([this.property("λtable"), this.member(key)])
      : this.property(key);
  }

  /** Whether the key can be stored as a property. One that is there already needs no look at the metatable. */
  accepts(key: string): js.Expression {
    const hasNoHandler = js.isNil(js.optional(this.member("λmeta"), "__newindex"));
    const isPlain = this.isTable ? hasNoHandler : js.and([this.property("λtable"), hasNoHandler]);
    return js.or([js.isPresent(this.field(key)), isPlain]);
  }

  /** Gives `undefined` unless the value is a table that has the index in its array. */
  element(index: js.Expression): js.Expression {
    if (this.isTable) return js.member(this.member("λarray"), index);
    return this.mayBeNil && !this.isHottest
      ? js.optional(this.code, "λarray", index)
      : js.optional(this.member("λarray"), index);
  }

  private property(key: string): js.Expression {
    return this.mayBeNil ? js.optional(this.code, key) : this.member(key);
  }
}
