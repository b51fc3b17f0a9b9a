// The modules `cjson` and `cjson.safe`.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { protectedCall } from "../../errors/protected-call.ts";
import type { State } from "../../state.ts";
import type { Table } from "../../tables/table.ts";
import { all, type LuaFunction, type LuaValue } from "../../values/values.ts";
import { nativeTable, offerModules } from "../c/support.ts";
import { slowPath } from "../slow-path.ts";
import { decodeJson } from "./decoder.ts";
import { encodeJson } from "./encoder.ts";
import { createNull } from "./null.ts";
import { defaultSettings, settingFunctions } from "./settings.ts";

type Conversion = (site: Site, value: LuaValue) => LuaValue;

/** A safe one returns nil and the message where the other raises it. */
function conversion(name: string, convert: Conversion, isSafe: boolean): LuaFunction {
  return function (site, value) {
    if (arguments.length !== 2) slowPath(name, site).reject(1, "expected 1 argument");
    if (!isSafe) return convert(site, value);
    const outcome = all(protectedCall(nativeSite, convert, [value], undefined));
    return outcome[0] ? outcome[1] : [undefined, outcome[1]];
  };
}

/** Each copy has settings of its own. */
function createModule(state: State, module: "cjson" | "cjson.safe"): Table {
  const isSafe = module === "cjson.safe";
  const settings = defaultSettings();
  const encode: Conversion = (site, value) => encodeJson(site, value, settings);
  const decode: Conversion = (site, value) => {
    const text =
      typeof value === "string" ? value : slowPath(isSafe ? "?" : "cjson.decode", site, value).string(1);
    return decodeJson(site, text, settings);
  };
  return nativeTable(state, module, {
    _NAME: "cjson",
    _VERSION: "2.1.0",
    null: state.part(createNull),
    new: () => createModule(state, module),
    encode: conversion(`${module}.encode`, encode, isSafe),
    decode: conversion(`${module}.decode`, decode, isSafe),
    ...settingFunctions(module, settings),
  });
}

export function offerCjson(state: State): void {
  offerModules(state, {
    cjson: () => createModule(state, "cjson"),
    "cjson.safe": () => createModule(state, "cjson.safe"),
  });
}
