// Line editing and history for the REPL. The main thread provides them while the script's thread waits.

import type { BlockingPort } from "../../../runtime/host/blocking-port.ts";

/** Answers each prompt with a line, or with `undefined` at the end of the input. */
export function serveLineEditor({ port, signal }: BlockingPort): void {
  let history: string[] = [];
  /** A paste can hold several lines, and the start of one more. */
  const lines: string[] = [];
  let unfinished = "";
  const answer = () => {
    port.postMessage(lines.shift());
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
  };
  port.on("message", (prompt: string) => {
    if (lines.length > 0) return answer();
    // A new editor for each line leaves the terminal in its normal mode while Lua runs and reads.
    const editor = process
      .getBuiltinModule("node:readline")
      .createInterface({ input: process.stdin, output: process.stdout, prompt, history, historySize: 1000 });
    editor.on("history", (entries) => {
      history = entries;
    });
    editor.on("line", (line) => {
      if (lines.push(line) === 1) queueMicrotask(() => editor.close());
    });
    editor.on("SIGINT", () => process.kill(process.pid, "SIGINT"));
    editor.on("close", () => {
      unfinished = editor.line;
      setImmediate(answer);
    });
    editor.prompt();
    editor.write(unfinished);
  });
}
