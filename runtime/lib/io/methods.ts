// The methods of a file, and its metatable.

import type { Site } from "../../calls/sites.ts";
import { current, type State } from "../../state.ts";
import { fieldsOf, record, type Table } from "../../tables/table.ts";
import { addressOf } from "../../values/display.ts";
import { type LuaValue, none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";
import { checkHandle, checkOpenFile, File } from "./file.ts";
import { outcome, succeeds, terminationResults } from "./outcome.ts";
import { lineIterator, readFormats } from "./reading.ts";
import { rejectUnwritable, writeValues } from "./writing.ts";

export function closeFile(file: File): Results {
  if (file.isStandard) return [undefined, "cannot close standard file"];
  return outcome(() => {
    const termination = file.close();
    return termination && current.state.edition >= 5.2 ? terminationResults(termination) : true;
  });
}

function close(_site: Site): Results {
  return closeFile(checkOpenFile(new Arguments("?", arguments)));
}

function flush(_site: Site): Results {
  const file = checkOpenFile(new Arguments("?", arguments));
  return succeeds(() => file.writer?.flush());
}

function lines(_site: Site): Results {
  const args = new Arguments("?", arguments);
  return lineIterator(checkOpenFile(args), args, false);
}

function read(_site: Site): Results {
  const args = new Arguments("?", arguments);
  return readFormats(checkOpenFile(args), args, 2);
}

function seek(_site: Site): Results {
  const args = new Arguments("?", arguments);
  const file = checkOpenFile(args);
  const origin = args.option(2, ["set", "cur", "end"], "cur");
  const offset = args.index(3, 0);
  if (current.state.edition === 5.2 && offset !== args.double(3, 0))
    args.reject(3, "not an integer in proper range");
  return outcome(() => file.seek(origin, offset));
}

function setvbuf(_site: Site): Results {
  const args = new Arguments("?", arguments);
  const { writer } = checkOpenFile(args);
  const buffering = args.option(2, ["no", "full", "line"]);
  args.integer(3, 0);
  if (writer) writer.buffering = buffering;
  return succeeds(() => writer?.flush());
}

function write(_site: Site, self: LuaValue, ...values: LuaValue[]): Results {
  const file = self instanceof File && !self.isClosed ? self : checkOpenFile(slowPath("?", ...arguments));
  return writeValues(file, ...values) ?? rejectUnwritable(slowPath("?", ...arguments), 2);
}

function release(_site: Site): Results {
  const file = checkHandle(new Arguments("?", arguments));
  if (!file.isClosed) closeFile(file);
  return none;
}

function describe(_site: Site): Results {
  const file = checkHandle(new Arguments("?", arguments));
  return `file (${file.isClosed ? "closed" : addressOf(file)})`;
}

function createMetatable(state: State): Table {
  const methods = { close, flush, lines, read, seek, setvbuf, write };
  for (const method of [...Object.values(methods), release, describe]) state.natives.set(method, "?");
  const metatable = record({
    __gc: release,
    __tostring: describe,
    ...(state.hasIntegers && { __name: "FILE*" }),
  });
  if (state.edition >= 5.4) return Object.assign(metatable, { __index: record(methods), __close: release });
  return Object.assign(metatable, methods, { __index: metatable });
}

export function fileMetatable(state: State): Table {
  fieldsOf(state.registry)["FILE*"] ??= createMetatable(state);
  return fieldsOf(state.registry)["FILE*"] as Table;
}
