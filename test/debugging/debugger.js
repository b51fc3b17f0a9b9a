// A small debugger client: it speaks the inspector protocol, and knows Lua only through source maps.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { SourceMapConsumer } from "source-map";
import { onTestFinished } from "vitest";
import WebSocket from "ws";

export class Debugger {
  #socket;
  #nextId = 0;
  #replies = new Map();
  #scripts = new Map();
  #pauses = [];
  #onChange = () => {};
  #hasEnded = false;
  /** Where the program is paused: `name file:line`. */
  place;
  /** The URL of each script so far. */
  urls = [];

  /** Starts a Node that waits for a debugger, and lets it run to its first pause. */
  static async launch(words, cwd) {
    const child = spawn(process.execPath, words, { cwd });
    onTestFinished(() => child.kill());
    let output = "";
    while (!/ws:\S+\s/.test(output)) output += (await once(child.stderr, "data"))[0];
    const client = new Debugger();
    client.#socket = new WebSocket(/ws:\S+/.exec(output)[0]);
    client.#socket.on("message", (data) => client.#receive(JSON.parse(data)));
    client.#socket.on("close", () => client.#end());
    await once(client.#socket, "open");
    await client.send("Runtime.enable");
    await client.send("Debugger.enable");
    await client.send("Debugger.setBlackboxPatterns", { patterns: ["^node:"] });
    await client.send("Runtime.runIfWaitingForDebugger");
    await client.#nextPause();
    return client;
  }

  send(method, params) {
    const id = ++this.#nextId;
    this.#socket.send(JSON.stringify({ id, method, params }));
    return new Promise((resolve, reject) =>
      this.#replies.set(id, ({ error, result }) =>
        error ? reject(new Error(error.message)) : resolve(result),
      ),
    );
  }

  #receive(message) {
    const { id, method, params } = message;
    if (id !== undefined) this.#replies.get(id)(message);
    else if (method === "Debugger.scriptParsed") this.#scripts.set(params.scriptId, this.#readMap(params));
    else if (method === "Debugger.paused") this.#pauses.push(params);
    else if (method === "Runtime.executionContextDestroyed") this.#end();
    if (method === "Debugger.scriptParsed") this.urls.push(params.url);
    this.#onChange();
  }

  #end() {
    this.#hasEnded = true;
    this.#socket.close();
    this.#onChange();
  }

  /** Like DevTools, steps through a script whose sources are all on its map's ignore list. */
  async #readMap({ scriptId, url, sourceMapURL }) {
    if (!sourceMapURL || url.includes("node_modules")) return undefined;
    const text = sourceMapURL.startsWith("data:")
      ? await (await fetch(sourceMapURL)).text()
      : readFileSync(new URL(sourceMapURL, url), "utf8");
    const map = JSON.parse(text);
    if (map.ignoreList?.length !== map.sources.length) return new SourceMapConsumer(map);
    await this.send("Debugger.setBlackboxedRanges", {
      scriptId,
      positions: [{ lineNumber: 0, columnNumber: 0 }],
    });
    return undefined;
  }

  async #nextPause() {
    while (this.#pauses.length === 0 && !this.#hasEnded) {
      await new Promise((resolve) => {
        this.#onChange = resolve;
      });
    }
    this.frame = this.#pauses.shift()?.callFrames[0];
    if (this.frame === undefined) return "the end";
    await Promise.all(this.#scripts.values());
    const { scriptId, lineNumber, columnNumber } = this.frame.location;
    const map = await this.#scripts.get(scriptId);
    const { source, line } = map?.originalPositionFor({ line: lineNumber + 1, column: columnNumber }) ?? {};
    this.place = `${this.frame.functionName} ${source?.split("/").at(-1)}:${line}`;
    return this.place;
  }

  /** Gives a function that removes the breakpoint. */
  async breakAt(file, line, condition) {
    for (const [scriptId, pending] of this.#scripts) {
      const map = await pending;
      const source = map?.sources.find((url) => url.endsWith(`/${file}`));
      if (source === undefined) continue;
      const position = map.generatedPositionFor({
        source,
        line,
        column: 0,
        bias: SourceMapConsumer.LEAST_UPPER_BOUND,
      });
      const location = { scriptId, lineNumber: position.line - 1, columnNumber: position.column };
      const { breakpointId } = await this.send("Debugger.setBreakpoint", { location, condition });
      return () => this.send("Debugger.removeBreakpoint", { breakpointId });
    }
    throw new Error(`no script is mapped to ${file}`);
  }

  /** Takes commands such as `stepOver` and `resume`, and gives the place that each one leads to. */
  async go(...commands) {
    const places = [];
    for (const command of commands) {
      await this.send(`Debugger.${command}`);
      places.push(await this.#nextPause());
    }
    return places;
  }

  /** What the console would show for some Lua: a value, an object's description, or an error's first line. */
  async evaluate(lua) {
    const { callFrameId } = this.frame;
    const { result } = await this.send("Debugger.evaluateOnCallFrame", {
      callFrameId,
      expression: `eval($.lua\`${lua}\`)`,
    });
    return result.type === "object" ? result.description.split("\n")[0] : result.value;
  }

  /** The paused function's variables as text, with objects described the way VS Code asks them to be. */
  async locals() {
    const scopes = this.frame.scopeChain.slice(
      0,
      this.frame.scopeChain.findIndex(({ type }) => type === "local") + 1,
    );
    const locals = {};
    for (const { object } of scopes) {
      const { result } = await this.send("Runtime.getProperties", { objectId: object.objectId });
      for (const { name, value } of result) {
        if (name !== "$" && value && value.type !== "undefined") locals[name] ??= await this.#describe(value);
      }
    }
    return locals;
  }

  async #describe({ type, value, objectId }) {
    if (type !== "object") return String(value ?? type);
    const functionDeclaration = 'function () { return this[Symbol.for("debug.description")](); }';
    return (await this.send("Runtime.callFunctionOn", { objectId, functionDeclaration })).result.value;
  }
}
