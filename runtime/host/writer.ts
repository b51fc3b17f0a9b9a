// Buffered output.

import { attempt, SystemFailure } from "./system-failure.ts";

type Buffering = "no" | "line" | "full";

const capacity = 16384;
/** More lines than this within one period are a flood, which nobody can be reading as it comes. */
const floodLines = 256;
const floodMilliseconds = 50;

/** Keeps what has not been written yet reachable, even when the program has dropped the file. */
const unflushed = new Set<Writer>();

export class Writer {
  readonly sink: (bytes: string) => void;
  buffering: Buffering;
  pending = "";
  periodStart = 0;
  linesInPeriod = 0;

  constructor(sink: (bytes: string) => void, buffering: Buffering) {
    this.sink = sink;
    this.buffering = buffering;
  }

  write(bytes: string): void {
    if (this.pending === "") unflushed.add(this);
    this.pending += bytes;
    const { buffering } = this;
    if (
      this.pending.length >= capacity ||
      (buffering !== "full" && (buffering === "no" || bytes.includes("\n")))
    )
      this.flush();
  }

  /** Shows the line at once, as Lua's `print` does, unless it is part of a flood. */
  endLine(): void {
    this.write("\n");
    const now = Date.now();
    if (now - this.periodStart > floodMilliseconds) {
      this.periodStart = now;
      this.linesInPeriod = 0;
    }
    if (++this.linesInPeriod <= floodLines) this.flush();
  }

  flush(): void {
    if (this.pending === "") return;
    // A stack overflow in the sink leaves the bytes for later. A failure of the device drops them, as in C.
    const failure = attempt(() => this.sink(this.pending));
    this.pending = "";
    unflushed.delete(this);
    if (failure instanceof SystemFailure) throw failure;
  }
}

/** For the end of the program, and for when another process is about to see its files. */
export function flushAll(): void {
  for (const writer of unflushed) attempt(() => writer.flush());
}
