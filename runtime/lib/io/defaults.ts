// The functions that work on the default input and output.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { attempt } from "../../host/system-failure.ts";
import { toText } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import { fieldsOf } from "../../tables/table.ts";
import type { LuaValue, Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";
import { checkOpenFile, File } from "./file.ts";
import { closeFile } from "./methods.ts";
import { openFile } from "./opening.ts";
import { succeeds } from "./outcome.ts";
import { lineIterator, readFormats } from "./reading.ts";
import { standardFiles } from "./standard.ts";
import { rejectUnwritable, writeValues } from "./writing.ts";

type Direction = "input" | "output";

function defaultFile(direction: Direction): File {
  const registry = fieldsOf(current.state.registry);
  const file = direction === "input" ? registry._IO_input : registry._IO_output;
  return file instanceof File
    ? file
    : standardFiles(current.state)[direction === "input" ? "stdin" : "stdout"];
}

function openDefault(site: Site, direction: Direction): File {
  const file = defaultFile(direction);
  if (!file.isClosed) return file;
  const { edition, version } = current.state;
  const kind = version === "jit" ? "standard" : `${edition < 5.4 ? "standard" : "default"} ${direction}`;
  return fail(site, `${kind} file is closed`);
}

/** Opens the file that the first argument names, where a failure is an error. */
function openNamed(args: Arguments, mode: "r" | "w"): File {
  const name = args.string(1);
  const file = attempt(() => openFile(name, mode));
  if (file instanceof File) return file;
  if (current.state.edition < 5.2) return args.reject(1, `${name}: ${file.message}`);
  return fail(args.site, `cannot open file '${name}' (${file.message})`);
}

function exchange(args: Arguments, direction: Direction): File {
  const old = defaultFile(direction);
  if (args.get(1) === undefined) return old;
  const isName = toText(args.get(1)) !== undefined;
  const file = isName ? openNamed(args, direction === "input" ? "r" : "w") : checkOpenFile(args);
  fieldsOf(current.state.registry)[`_IO_${direction}`] = file;
  return file;
}

export function input(_site: Site): Results {
  return exchange(new Arguments("io.input", arguments), "input");
}

export function output(_site: Site): Results {
  return exchange(new Arguments("io.output", arguments), "output");
}

export function close(site: Site, ...values: LuaValue[]): Results {
  return closeFile(
    checkOpenFile(slowPath("io.close", site, values.length > 0 ? values[0] : defaultFile("output"))),
  );
}

export function flush(site: Site): Results {
  const file = openDefault(site, "output");
  return succeeds(() => file.writer?.flush());
}

export function lines(site: Site, name: LuaValue): Results {
  const args = new Arguments("io.lines", arguments);
  const { edition, version } = current.state;
  if (name === undefined) {
    const source = version === "5.1" && args.count > 0 ? name : defaultFile("input");
    return lineIterator(checkOpenFile(slowPath("io.lines", site, source)), args, false);
  }
  const file = openNamed(args, "r");
  const iterator = lineIterator(file, args, true);
  return edition < 5.4 ? iterator : [iterator, undefined, undefined, file];
}

export function read(site: Site): Results {
  return readFormats(openDefault(site, "input"), new Arguments("io.read", arguments), 1);
}

export function write(site: Site, ...values: LuaValue[]): Results {
  return (
    writeValues(openDefault(site, "output"), ...values) ??
    rejectUnwritable(slowPath("io.write", ...arguments), 1)
  );
}
