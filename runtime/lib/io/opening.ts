// `io.open`, `io.popen`, `io.tmpfile` and `io.type`.

import type { Site } from "../../calls/sites.ts";
import type { Device, OpenMode } from "../../host/host.ts";
import { systemOf } from "../../host/no-system.ts";
import { Reader } from "../../host/reader.ts";
import { attempt, SystemFailure } from "../../host/system-failure.ts";
import { TextReader, withCarriageReturns } from "../../host/text-mode.ts";
import { Writer } from "../../host/writer.ts";
import { current } from "../../state.ts";
import type { Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { File } from "./file.ts";
import { fileMetatable } from "./methods.ts";
import { failureResults, outcome } from "./outcome.ts";

function isWindows(): boolean {
  return systemOf(current.state.host).platform === "Windows";
}

function newFile(device: Device, mode: OpenMode, isBinary: boolean): File {
  const translates = !isBinary && isWindows();
  const read = () => device.read();
  const write = (bytes: string) => device.write(translates ? withCarriageReturns(bytes) : bytes);
  const reader = mode === "w" || mode === "a" ? undefined : new (translates ? TextReader : Reader)(read);
  const writer = mode === "r" ? undefined : new Writer(write, "full");
  return new File(fileMetatable(current.state), device, reader, writer);
}

export function openFile(name: string, mode: OpenMode, isBinary = false): File {
  return newFile(systemOf(current.state.host).open(name, mode), mode, isBinary);
}

/** What older dialects report when they leave a bad mode for the C library to find. */
function invalidMode(name: string): Results {
  return failureResults(new SystemFailure(22, "Invalid argument"), name);
}

export function open(_site: Site): Results {
  const args = new Arguments("io.open", arguments);
  const { edition } = current.state;
  const name = args.string(1);
  const mode = args.string(2, "r");
  if (edition >= 5.2 && !(edition === 5.2 ? /^[rwa]\+?b?$/ : /^[rwa]\+?b*$/).test(mode))
    args.reject(2, "invalid mode");
  if (!/^[rwa]/.test(mode)) return invalidMode(name);
  const access = (mode.includes("+") ? `${mode[0]}+` : mode[0]) as OpenMode;
  return outcome(() => openFile(name, access, mode.includes("b")), name);
}

export function popen(_site: Site): Results {
  const args = new Arguments("io.popen", arguments);
  const { host, hasIntegers } = current.state;
  const command = args.string(1);
  const given = args.string(2, "r");
  const mode = isWindows() ? given.replace(/[bt]$/, "") : given;
  if (mode !== "r" && mode !== "w")
    return hasIntegers ? args.reject(2, "invalid mode") : invalidMode(command);
  return outcome(() => newFile(systemOf(host).pipe(command, mode), mode, given.endsWith("b")), command);
}

export function tmpfile(): Results {
  const system = systemOf(current.state.host);
  return outcome(() => {
    const name = system.createTemporary();
    const file = openFile(name, "w+", true);
    attempt(() => system.remove(name));
    return file;
  });
}

export function type(_site: Site): Results {
  const value = new Arguments("io.type", arguments).any(1);
  if (!(value instanceof File)) return undefined;
  return value.isClosed ? "closed file" : "file";
}
