// What the libraries need from the world outside the engine. Every string here is a byte string.

import type { Posix } from "./posix.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

export interface Host {
  readonly stdout: Writer;
  readonly stderr: Writer;
  /** Absent where a program can only print. */
  readonly system?: System;
  /** Which of several equal strings this one is. Absent where they cannot be told apart. */
  copyNumber?(text: string): number;
}

/** Files, processes and the environment. An operation that fails throws a `SystemFailure`. */
export interface System {
  /** On Windows the libraries translate the line ends of files and pipes that are opened in text mode. */
  readonly platform: "Linux" | "OSX" | "Windows" | "BSD" | "Other";
  readonly stdin: Reader;
  /** Present where the built-in C modules may need it. */
  posix?: Posix;
  /** The device behind descriptor 0, 1 or 2. */
  standardDevice(descriptor: number): Device;
  open(name: string, mode: OpenMode): Device;
  remove(name: string): void;
  rename(from: string, to: string): void;
  /** Creates an empty file that no one else has, and gives its name. */
  createTemporary(): string;
  execute(command: string): Termination;
  /** Starts a command, to read its output or to write its input. */
  pipe(command: string, mode: "r" | "w"): Device;
  variable(name: string): string | undefined;
  /** Seconds of processor time. */
  clock(): number;
  /** `closing` asks for pending to-be-closed variables and finalizers to run first, where the host can. */
  exit(status: number, closing: boolean): never;
}

export type OpenMode = "r" | "w" | "a" | "r+" | "w+" | "a+";
export type Origin = "set" | "cur" | "end";

/** An open file or pipe, without a buffer. */
export interface Device {
  /** Waits for some bytes, and gives none at the end. */
  read(): string;
  write(bytes: string): void;
  seek(origin: Origin, offset: number): number;
  /** A pipe waits for its command, and tells how it ended. */
  close(): Termination | undefined;
}

export interface Termination {
  cause: "exit" | "signal";
  code: number;
}
