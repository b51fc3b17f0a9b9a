// `debug.getupvalue`, `setupvalue`, `upvalueid` and `upvaluejoin`.

import { describeSite, type Site, type SiteInfo } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { openEnvironment } from "../../loading/loader.ts";
import type { Cell } from "../../reflection/cells.ts";
import { definitionOf, outlineOf } from "../../reflection/definitions.ts";
import { heldBy } from "../../reflection/held-values.ts";
import { codeOf, type Loadable } from "../../reflection/main-function.ts";
import { needsReflection } from "../../reflection/thread.ts";
import { current } from "../../state.ts";
import { type LuaFunction, type LuaValue, none, type Results, Userdata } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";

interface Upvalue {
  func: Loadable;
  definition: SiteInfo;
  /** From 0. */
  index: number;
}

/** What `upvalueid` gives. */
export class LightUserdata extends Userdata {}

/** A cell has one, and a library function one for each upvalue. */
const upvalueIdentities = () => new WeakMap<Cell | LuaFunction, LightUserdata[]>();

function identityOf(owner: Cell | LuaFunction, index = 0): LightUserdata {
  const identities = current.state.part(upvalueIdentities);
  const known = identities.get(owner) ?? [];
  identities.set(owner, known);
  known[index] ??= new LightUserdata();
  return known[index];
}

/** Like `findUpvalue`, for a library function. 5.1 hides these. */
function findHeld(args: Arguments, position: number): { value: LuaValue } | undefined {
  const index = args.index(position + 1) - 1;
  const values = heldBy(args.function(position));
  return index in values && current.state.version !== "5.1" ? { value: values[index] } : undefined;
}

/** The upvalue that the function at a position and the number after it stand for, if there is one. */
function findUpvalue(args: Arguments, position: number): Upvalue | undefined {
  const index = args.index(position + 1) - 1;
  const func = args.function(position);
  const definition = definitionOf(func);
  if (definition === undefined || (definition.owner === 0 && current.state.edition < 5.2)) return undefined;
  const count = definition.chunk.functions[definition.owner][4];
  return index >= 0 && index < count ? { func, definition, index } : undefined;
}

function nameOf({ definition, index }: Upvalue): string {
  if (definition.chunk.isStripped) return current.state.edition < 5.4 ? "(*no name)" : "(no name)";
  return definition.owner === 0 ? "_ENV" : (outlineOf(definition)?.upvalues[index] as string);
}

/**
 * The `_ENV` of a loaded chunk gets its cell when it is first needed. That is too late for a run that has begun,
 * and for the closures that earlier runs have made, unless the function is about to part with their cell anyway.
 */
function cellOf(site: Site, { func, index }: Upvalue, isParting = false): Cell {
  const main = func.λmain;
  if (main && main.code.λup === undefined && main.chunk.runs.current === undefined) {
    if (!main.hasRun || isParting || main.chunk.functions.length === 1) openEnvironment(main);
  }
  return codeOf(func).λup?.[index] ?? needsReflection(site, "reaching the upvalues of this function");
}

export function getupvalue(site: Site): Results {
  const args = new Arguments("debug.getupvalue", arguments);
  const held = findHeld(args, 1);
  if (held) return ["", held.value];
  const upvalue = findUpvalue(args, 1);
  if (upvalue === undefined) return none;
  const main = upvalue.func.λmain;
  const isPassedOver =
    describeSite(site)?.chunk.seeksEnvironment && !codeOf(upvalue.func).λup?.[upvalue.index];
  const name = nameOf(upvalue);
  if (isPassedOver && name !== undefined && name !== "_ENV") return [name, undefined];
  const value = main && main.code.λup === undefined ? main.environment : cellOf(site, upvalue).value;
  return [name, value];
}

export function setupvalue(site: Site): Results {
  const args = new Arguments("debug.setupvalue", arguments);
  const value = args.any(3);
  if (findHeld(args, 1)) fail(site, "cannot change an upvalue of a library function");
  const upvalue = findUpvalue(args, 1);
  if (upvalue === undefined) return none;
  cellOf(site, upvalue).value = value;
  return nameOf(upvalue);
}

function checkUpvalue(args: Arguments, position: number): Upvalue {
  if (findHeld(args, position)) args.reject(position, "Lua function expected");
  return findUpvalue(args, position) ?? args.reject(position + 1, "invalid upvalue index");
}

export function upvalueid(site: Site): Results {
  const args = new Arguments("debug.upvalueid", arguments);
  if (findHeld(args, 1)) return identityOf(args.function(1), args.index(2));
  const upvalue = current.state.edition < 5.4 ? checkUpvalue(args, 1) : findUpvalue(args, 1);
  return upvalue && identityOf(cellOf(site, upvalue));
}

export function upvaluejoin(site: Site): Results {
  const args = new Arguments("debug.upvaluejoin", arguments);
  const [target, source] = [checkUpvalue(args, 1), checkUpvalue(args, 3)];
  const shared = cellOf(site, source);
  cellOf(site, target, true);
  (codeOf(target.func).λup as Cell[])[target.index] = shared;
  return none;
}
