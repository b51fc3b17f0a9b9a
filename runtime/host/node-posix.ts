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
import { attempt, SystemFailure } from "./system-failure.ts";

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

function link(target: string, path: string, isSymbolic: boolean): void {
  try {
    systemCall(() => (isSymbolic ? symlinkSync : linkSync)(toName(target), toName(path)));
  } catch (thrown) {
    // Deno has the number of this failure only in its message.
    const found = thrown instanceof Error && /^(.*?) \(os error (\d+)\)/.exec(thrown.message);
    throw found ? new SystemFailure(Number(found[2]), found[1]) : thrown;
  }
}

/** What frees each lock that is held. */
const locks = new Set<() => void>();

function freeLocks(): void {
  for (const free of locks) free();
}

/** Making a symbolic link is atomic, and fails if the name is taken. The C module locks with the same link. */
function lock(path: string): () => void {
  link("lock", path, true);
  // The program may have changed directory by the time that it frees the lock.
  const absolute = process.getBuiltinModule("node:path").resolve(toByteString(process.cwd()), path);
  const free = () => {
    if (locks.delete(free)) attempt(() => systemCall(() => unlinkSync(toName(absolute))));
    if (locks.size === 0) process.off("exit", freeLocks);
  };
  if (locks.size === 0) process.on("exit", freeLocks);
  locks.add(free);
  return free;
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
    link,
    readLink: (path) => systemCall(() => readlinkSync(toName(path), "latin1")),
    lock,
    // Node reads a negative number as the present.
    setTimes: (path, access, modification) =>
      systemCall(() => utimesSync(toName(path), `${access}`, `${modification}`)),
    isTerminal: (descriptor) => process.getBuiltinModule("node:tty").isatty(descriptor),
    sleep: (seconds) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * seconds),
  } satisfies Posix;
  return host;
}
