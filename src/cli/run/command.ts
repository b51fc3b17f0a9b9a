// `moonlift run`: starts the thread that runs the script, since only a new thread can be given a large stack.

import { totalmem } from "node:os";
import { join } from "node:path";
import { MessageChannel, SHARE_ENV, Worker } from "node:worker_threads";
import { listHelperThreads, yieldWhenCrowded } from "../../../runtime/engine/helper-threads.ts";
import { resourceLimits } from "../../../runtime/engine/thread-limits.ts";
import { type BlockingPort, newSignal } from "../../../runtime/host/blocking-port.ts";
import { serveLineEditor } from "./line-editor.ts";
import { type Invocation, parseInvocation, UsageError } from "./options.ts";
import { serveDirectoryChanges } from "./working-directory.ts";

export interface Job {
  invocation: Invocation;
  editor: BlockingPort;
  directory: BlockingPort;
}

function stop(message: string, status: number): void {
  process.stderr.write(`moonlift: ${message}\n`);
  process.exitCode = status;
}

/** Gives the script's end of a new channel. */
function openChannel(serve: (channel: BlockingPort) => void): BlockingPort {
  const { port1, port2 } = new MessageChannel();
  const signal = newSignal();
  serve({ port: port1, signal });
  return { port: port2, signal };
}

function startThread(invocation: Invocation): void {
  const [editor, directory] = [serveLineEditor, serveDirectoryChanges].map(openChannel);
  const job: Job = { invocation, editor, directory };
  const megabytes = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
  const helpers = listHelperThreads();
  // This module runs only as part of the command's bundle, which the thread's own bundle lies beside.
  const worker = new Worker(join(__dirname, "thread-loader.cjs"), {
    workerData: job,
    transferList: [editor.port, directory.port],
    env: SHARE_ENV,
    resourceLimits: resourceLimits(invocation.lua, megabytes),
    // Merely touching `process.stdout` is slow, and makes a pipe non-blocking for every process that shares it.
    stdout: true,
    stderr: true,
  });
  worker.stdout.on("data", (chunk) => process.stdout.write(chunk));
  worker.stderr.on("data", (chunk) => process.stderr.write(chunk));
  yieldWhenCrowded(helpers);
  worker.on("error", (error: NodeJS.ErrnoException) => {
    stop(
      error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "not enough memory" : `internal error: ${error.stack}`,
      1,
    );
  });
  worker.on("exit", (status) => {
    process.exitCode ??= status;
  });
}

export function runScript(executable: string, words: string[]): void {
  try {
    startThread(parseInvocation([executable, ...words]));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    stop(error.message, 2);
  }
}
