// The host for browsers, and anywhere else that has a `console`: a program can print, and has no files.

import { byteArray } from "./bytes.ts";
import type { Host } from "./host.ts";
import { Writer } from "./writer.ts";

/** The console takes whole lines, so an unfinished one is shown once the running code has returned. */
export function consoleWriter(show: (line: string) => void): Writer {
  const decoder = new TextDecoder();
  let unfinished = "";
  const showUnfinished = () => {
    if (unfinished !== "") show(unfinished);
    unfinished = "";
  };
  return new Writer((bytes) => {
    const lines = decoder.decode(byteArray(bytes), { stream: true }).split("\n");
    const wasWaiting = unfinished !== "";
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() as string;
    for (const line of lines) show(line);
    if (unfinished !== "" && !wasWaiting) queueMicrotask(showUnfinished);
  }, "no");
}

export function browserHost(): Host {
  return {
    stdout: consoleWriter((line) => console.log(line)),
    stderr: consoleWriter((line) => console.error(line)),
  };
}
