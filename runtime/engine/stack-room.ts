// A stack overflow can strike at any call, and Lua code can catch it. So it must not strike in the middle of a change.

/** Overflows the stack now, if it has no room for this many small frames. */
export function reserveStack(frames: number): number {
  return frames === 0 ? 0 : reserveStack(frames - 1) + 1;
}
