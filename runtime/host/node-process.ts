// Shell commands. Node streams to and from a child only asynchronously, so a thread of its own does that.

import type * as ChildProcesses from "node:child_process";
import { MessageChannel, Worker } from "node:worker_threads";
import { ask, type BlockingPort, newSignal } from "./blocking-port.ts";
import type { Device, Termination } from "./host.ts";
import { refuseSeek } from "./node-file.ts";
import { SystemFailure } from "./system-failure.ts";

interface Ending {
  status: number | null;
  signal: NodeJS.Signals | null;
}

type Request = { id: number } & (
  | { action: "start"; command: string; mode: "r" | "w" }
  | { action: "write"; bytes: string }
  | { action: "read" | "close" }
);

function toTermination({ status, signal }: Ending): Termination {
  if (signal === null) return { cause: "exit", code: status ?? 127 };
  return { cause: "signal", code: process.getBuiltinModule("node:os").constants.signals[signal] };
}

export function execute(command: string): Termination {
  // Loaded on demand: most programs start no process, and the module takes milliseconds to load.
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  return toTermination(spawnSync(command || " ", { shell: true, stdio: "inherit" }));
}

/** Runs in the other thread from its source text, so it can use nothing else in this module. */
function servePipes({ spawn }: typeof ChildProcesses, { port, signal }: BlockingPort): void {
  const children = new Map<number, { child: ChildProcesses.ChildProcess; ending: Promise<Ending> }>();
  const outputs = new Map<number, AsyncIterator<Buffer> | undefined>();
  const serve = async (request: Request): Promise<unknown> => {
    if (request.action === "start") {
      const stdio: ChildProcesses.StdioOptions = request.mode === "r" ? [0, "pipe", 2] : ["pipe", 1, 2];
      const child = spawn(request.command || " ", { shell: true, stdio });
      const ending = new Promise<Ending>((resolve, reject) => {
        child.on("exit", (status, signal) => resolve({ status, signal })).on("error", reject);
      });
      // A write reports its own failure.
      child.stdin?.on("error", () => {});
      children.set(request.id, { child, ending });
      // Node throws away the output of a child that has ended, unless something is listening for it.
      outputs.set(request.id, child.stdout?.on("readable", () => {})[Symbol.asyncIterator]());
      return child.pid ?? ending;
    }
    const { child, ending } = children.get(request.id) as NonNullable<ReturnType<typeof children.get>>;
    if (request.action === "read")
      return (await outputs.get(request.id)?.next())?.value?.toString("latin1") ?? "";
    if (request.action === "write") {
      return new Promise((resolve, reject) => {
        child.stdin?.write(request.bytes, "latin1", (error) => (error ? reject(error) : resolve(true)));
      });
    }
    children.delete(request.id);
    outputs.delete(request.id);
    child.stdin?.end();
    child.stdout?.destroy();
    return ending;
  };
  port.on("message", async (request: Request) => {
    port.postMessage(await serve(request).catch(() => undefined));
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
  });
}

let server: BlockingPort | undefined;
let pipeCount = 0;

function startServer(): BlockingPort {
  const { port1, port2 } = new MessageChannel();
  const signal = newSignal();
  const source = `(${servePipes})(require("node:child_process"), require("node:worker_threads").workerData)`;
  const workerData: BlockingPort = { port: port2, signal };
  new Worker(source, { eval: true, execArgv: [], workerData, transferList: [port2] }).unref();
  return { port: port1, signal };
}

function send<Answer>(request: Request): Answer {
  server ??= startServer();
  const answer = ask<Answer | undefined>(server, request);
  if (answer !== undefined) return answer;
  throw request.action === "start"
    ? new SystemFailure(11, "Resource temporarily unavailable")
    : new SystemFailure(32, "Broken pipe");
}

export function pipe(command: string, mode: "r" | "w"): Device {
  const id = pipeCount++;
  send({ id, action: "start", command, mode });
  return {
    read: () => send({ id, action: "read" }),
    write: (bytes) => send({ id, action: "write", bytes }),
    seek: refuseSeek,
    close: () => toTermination(send({ id, action: "close" })),
  };
}
