// `load`, `loadstring`, `loadfile` and `dofile`.

import { callBack, callBackYielding } from "../../calls/calls.ts";
import type { Site } from "../../calls/sites.ts";
import { fail, raise, toFailure } from "../../errors/errors.ts";
import { toText } from "../../operators/concatenation.ts";
import { current, threadGlobals } from "../../state.ts";
import { Table } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import { StringBuffer } from "../../values/string-buffer.ts";
import { first, type LuaFunction, type LuaValue, none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { kindOf, type Loaded, loadFile, loadText } from "./chunks.ts";

function toResults(loaded: Loaded): Results {
  return typeof loaded === "function" ? loaded : [undefined, loaded.message];
}

/** The environment and the mode, which follow each other in reverse. 5.1 takes neither. */
function settings(args: Arguments, modePosition: number): [environment: LuaValue, mode: string] {
  const { version } = current.state;
  const globals = threadGlobals();
  if (version === "5.1") return [globals, "bt"];
  // `B` is for C code that keeps a binary chunk in its own memory.
  if (uses.lua55 && current.state.edition >= 5.5 && args.string(modePosition, "").includes("B"))
    args.reject(modePosition, "invalid mode");
  const environment = args.get(modePosition + 1);
  const isGiven = version === "jit" ? environment instanceof Table : args.count > modePosition;
  return [isGiven ? environment : globals, args.string(modePosition, "bt")];
}

function readPiece(site: Site, reader: LuaFunction): string {
  if (uses.limits) current.state.budget?.spend(1);
  return toText(first(callBack(reader)) ?? "") ?? fail(site, "reader function must return a string");
}

/** Reads no further than it takes to see that the chunk will be refused. */
function readPieces(site: Site, reader: LuaFunction, mode: string): string {
  const { compiler, version } = current.state;
  let text = readPiece(site, reader);
  if (text === "" || !mode.includes(kindOf(text)[0])) return text;
  if (compiler && kindOf(text) === "text") {
    const waiting = [text];
    return compiler.read(() => waiting.pop() ?? readPiece(site, reader), version);
  }
  for (let piece = readPiece(site, reader); piece !== ""; piece = readPiece(site, reader)) text += piece;
  return text;
}

/** Takes a string or a reader function, as `load` does from 5.2 on. */
function loadEither(args: Arguments, text: string | undefined): Results {
  const source = args.get(1);
  if (uses.stringBuffers && text === undefined && source instanceof StringBuffer)
    return loadEither(args, source.λbytes.peek());
  const [environment, mode] = settings(args, 3);
  const chunkName = args.string(2, text ?? "=(load)");
  if (text !== undefined) return toResults(loadText(text, chunkName, environment, mode, args.site));
  const reader = args.function(1);
  try {
    return toResults(loadText(readPieces(args.site, reader, mode), chunkName, environment, mode, args.site));
  } catch (thrown) {
    return [undefined, toFailure(thrown).value];
  }
}

export function load(_site: Site, source: LuaValue): Results {
  return loadEither(
    new Arguments("load", arguments),
    current.state.version === "5.1" ? undefined : toText(source),
  );
}

export function loadstring(_site: Site, source: LuaValue): Results {
  const args = new Arguments("loadstring", arguments);
  return loadEither(args, current.state.version === "5.1" ? args.string(1) : toText(source));
}

export function loadfile(_site: Site, name: LuaValue): Results {
  const args = new Arguments("loadfile", arguments);
  return toResults(loadFile(name === undefined ? name : args.string(1), ...settings(args, 2)));
}

export function dofile(site: Site, name: LuaValue): Results {
  const { edition } = current.state;
  const globals = threadGlobals();
  const loaded = loadFile(name === undefined ? name : new Arguments("dofile", arguments).string(1), globals);
  if (typeof loaded !== "function") return raise(loaded.message, site);
  return edition < 5.2 ? callBack(loaded) : callBackYielding(site, loaded, none);
}
