// Directories, links, terminals and sleeping under Node. A bundle has this only with a C module that needs it.

import {
  linkSync,
  lstatSync,
  mkdirSync,
  opendirSync,
  readlinkSync,
  rmdirSync,
  statSync,
  symlinkSync,
  unlinkSync,
  utimesSync,
} from "node:fs";
import type { Host } from "./host.ts";
import { nodeHost, toByteString, toName } from "./node.ts";
import { systemCall } from "./node-calls.ts";
import type { FileStatus, Posix } from "./posix.ts";
import { SystemFailure } from "./system-failure.ts";

const multiarchNames: Record<string, string> = {
  x64: "x86_64-linux-gnu",
  arm64: "aarch64-linux-gnu",
  arm: "arm-linux-gnueabihf",
  ia32: "i386-linux-gnu",
  loong64: "loongarch64-linux-gnu",
  ppc64: "powerpc64le-linux-gnu",
  riscv64: "riscv64-linux-gnu",
  s390x: "s390x-linux-gnu",
};

export function multiarch(): string | undefined {
  return process.platform === "linux" ? multiarchNames[process.arch] : undefined;
}

function status(path: string, followsLinks: boolean): FileStatus {
  const found = systemCall(() => (followsLinks ? statSync : lstatSync)(toName(path), { bigint: true }));
  const [access, modification, change] = [found.atimeMs, found.mtimeMs, found.ctimeMs].map((milliseconds) =>
    BigInt(Math.floor(Number(milliseconds) / 1000)),
  );
  return { ...found, access, modification, change };
}

/** `readdirSync` would sort the names, and a program's output often follows their order. */
function list(path: string): string[] {
  const directory = systemCall(() => opendirSync(toName(path), { encoding: "latin1" }));
  const next = () => systemCall(() => directory.readSync());
  try {
    const names: string[] = [];
    for (let entry = next(); entry !== null; entry = next()) names.push(entry.name);
    return names;
  } finally {
    directory.closeSync();
  }
}

function changeOwnDirectory(path: string): void {
  try {
    process.chdir(path);
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== "ERR_WORKER_UNSUPPORTED_OPERATION") throw thrown;
    throw new SystemFailure(95, "Operation not supported in a worker thread");
  }
}

/** Node's host with these calls too. Only the main thread can change directory, so another says how it asks. */
export function posixHost(changeDirectory = changeOwnDirectory): Required<Host> {
  const host = nodeHost();
  host.system.posix ??= {
    multiarch: multiarch(),
    status,
    list,
    currentDirectory: () => toByteString(systemCall(() => process.cwd())),
    changeDirectory: (path) => systemCall(() => changeDirectory(toName(path).toString())),
    makeDirectory: (path) => systemCall(() => mkdirSync(toName(path), 0o775)),
    removeDirectory: (path) => systemCall(() => rmdirSync(toName(path))),
    link: (target, path, isSymbolic) =>
      systemCall(() => (isSymbolic ? symlinkSync : linkSync)(toName(target), toName(path))),
    readLink: (path) => systemCall(() => readlinkSync(toName(path), "latin1")),
    unlink: (path) => systemCall(() => unlinkSync(toName(path))),
    // Node reads a negative number as the present.
    setTimes: (path, access, modification) =>
      systemCall(() => utimesSync(toName(path), `${access}`, `${modification}`)),
    isTerminal: (descriptor) => process.getBuiltinModule("node:tty").isatty(descriptor),
    sleep: (seconds) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * seconds),
  } satisfies Posix;
  return host;
}
