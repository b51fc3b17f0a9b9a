// `os.exit` for a state that shares its process with JavaScript.

import { Abandoned } from "../calls/closing.ts";
import { current } from "../state.ts";

/** `close` runs the finalizers of a state that may have some. */
export const ending = (): { close?: () => void } => ({});

/** Pending variables close as the signal passes them. The process ends whether or not JavaScript catches it. */
export function exit(status: number, closing: boolean): never {
  if (!closing) process.exit(status);
  const { state } = current;
  const finish = () => {
    state.part(ending).close?.();
    process.exit(status);
  };
  queueMicrotask(finish);
  process.prependOnceListener("uncaughtException", finish);
  throw new Abandoned();
}
