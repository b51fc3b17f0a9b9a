// Line editing and history for the REPL. The main thread provides them while the script's thread waits.

import { answer, type BlockingPort } from "../../../runtime/host/blocking-port.ts";

/** Answers each prompt with a line, or with `undefined` at the end of the input. */
export function serveLineEditor(channel: BlockingPort): void {
  let history: string[] = [];
  /** A paste can hold several lines, and the start of one more. */
  const lines: string[] = [];
  let unfinished = "";
  const giveLine = () => answer(channel, lines.shift());
  channel.port.on("message", (prompt: string) => {
    if (lines.length > 0) return giveLine();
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
      setImmediate(giveLine);
    });
    editor.prompt();
    editor.write(unfinished);
  });
}
