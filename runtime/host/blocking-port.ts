// Lets synchronous code wait for a thread that has an event loop.

import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";

/** The other thread posts each answer on its end of the port, and then sets and notifies `signal[0]`. */
export interface BlockingPort {
  port: MessagePort;
  signal: Int32Array;
}

export function newSignal(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4));
}

export function answer({ port, signal }: BlockingPort, value: unknown): void {
  port.postMessage(value);
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
}

export function ask<Answer>({ port, signal }: BlockingPort, request: unknown): Answer {
  Atomics.store(signal, 0, 0);
  port.postMessage(request);
  while (Atomics.load(signal, 0) === 0) Atomics.wait(signal, 0, 0);
  return receiveMessageOnPort(port)?.message;
}
