// The files of the caches. V8 runs cached bytecode without checking it, so each file starts with a checksum.

import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { ifPossible } from "../../../runtime/engine/if-possible.ts";

const checksumSize = 4;

/** Nothing if the file is missing or damaged. */
export function readSealed(path: string): Buffer | undefined {
  return ifPossible(() => {
    const bytes = readFileSync(path);
    const content = bytes.subarray(checksumSize);
    return bytes.readUInt32LE() === crc32(content) ? content : undefined;
  });
}

/** Other runs see the file whole or not at all. */
export function writeSealed(path: string, parts: Uint8Array[], mode?: number): void {
  const bytes = Buffer.concat([new Uint8Array(checksumSize), ...parts]);
  bytes.writeUInt32LE(crc32(bytes.subarray(checksumSize)));
  const draft = `${path}.${process.pid}`;
  try {
    // A run that was killed may have left one, and in a container every run has the same number.
    rmSync(draft, { force: true });
    writeFileSync(draft, bytes, { mode, flag: "wx" });
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** Bytecode serves one build of one engine. Other runtimes claim a version of Node, and list their own beside it. */
export function engineStamp(): string {
  return JSON.stringify(process.versions);
}
