// `require "js"` and `require "js:NAME"` for a script. Nothing here runs until a script asks for one of them.

import { dirname, resolve } from "node:path";
import { describeSite, type Site, yieldableBit } from "../../../runtime/calls/sites.ts";
import { flushAll, type Writer } from "../../../runtime/host/writer.ts";
import { callHost } from "../../../runtime/interop/failures.ts";
import { bridgeOf } from "../../../runtime/interop/state-bridge.ts";
import { decodeText } from "../../../runtime/interop/text.ts";
import { openJs } from "../../../runtime/lib/js/index.ts";
import { awaitValue } from "../../../runtime/lib/js/tasks.ts";
import type { State } from "../../../runtime/state.ts";
import type { LuaFunction } from "../../../runtime/values/values.ts";
import { completeProcess } from "./js-process.ts";

/** A thread's own streams arrive late, which would put `console.log` out of order with `print`. */
function redirectStream(stream: NodeJS.WriteStream, writer: Writer): void {
  stream._writev = (pieces, done) => {
    for (const { chunk, encoding } of pieces) writer.write(Buffer.from(chunk, encoding).toString("latin1"));
    writer.flush();
    done();
  };
}

function shareThread({ host }: State, onUncaught: (thrown: unknown) => void): void {
  redirectStream(process.stdout, host.stdout);
  redirectStream(process.stderr, host.stderr);
  // The lines that have been written must show while the script waits.
  flushAll();
  host.stdout.buffering = "line";
  process.on("uncaughtException", onUncaught).on("unhandledRejection", onUncaught);
}

/** Resolves a name as an `import` in that file would. Only a CommonJS module can be given another file's place. */
function importFrom(file: string, name: string): Promise<object> {
  const importer = new (process.getBuiltinModule("node:module").Module)(file);
  Reflect.get(importer, "_compile").call(importer, "module.exports = (name) => import(name);", file);
  return importer.exports(name);
}

/** For where the script cannot wait. It loads ES modules too, unless they use `await` or can only be imported. */
function requireFrom(file: string, name: string): object {
  const exported = process.getBuiltinModule("node:module").createRequire(file)(name);
  return exported?.[Symbol.toStringTag] === "Module" ? exported : { ...exported, default: exported };
}

function moduleLoader(state: State, file: string, name: string): LuaFunction {
  const bridge = bridgeOf(state);
  return (site) =>
    (site & yieldableBit) === 0
      ? callHost(bridge, site, () => bridge.reference(requireFrom(file, name)))
      : awaitValue(bridge, site, importFrom(file, name));
}

function fileAt(site: Site, script: string | undefined): string {
  const source = describeSite(site)?.chunk.source;
  return resolve(source?.[0] === "@" ? decodeText(source.slice(1)) : (script ?? "stdin"));
}

/** `words` are the script and its arguments. `onUncaught` gets what a timer or a promise throws, with no Lua below it to catch it. */
export function offerJs(state: State, words: string[], onUncaught: (thrown: unknown) => void): void {
  const script = words.at(0);
  state.findLinked = (site, name) => {
    if (name !== "js" && !name.startsWith("js:")) return undefined;
    if (!state.usesJs) {
      shareThread(state, onUncaught);
      const path = script === undefined || script === "-" ? words.slice(0, 1) : [resolve(script)];
      completeProcess([...path, ...words.slice(1)], state.host.system?.stdin);
    }
    openJs(state);
    if (name === "js") return undefined;
    const file = fileAt(site, script);
    const specifier = decodeText(name.slice(3));
    const key = specifier[0] === "." ? `js:${resolve(dirname(file), specifier)}` : name;
    return { key, file: name, loader: moduleLoader(state, file, specifier) };
  };
}
