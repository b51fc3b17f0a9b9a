// Standard JavaScript makes a string of bytes only by passing each as an argument. Node's `Buffer` copies them at once.

import { byteString } from "../host/bytes.ts";

type HostBuffer = Uint8Array & { latin1Slice?(start: number, end: number): string };

export function createByteBuffer(length: number): Uint8Array {
  return (globalThis as { Buffer?: typeof Buffer }).Buffer?.alloc(length) ?? new Uint8Array(length);
}

export function leadingBytes(buffer: HostBuffer, length: number): string {
  return buffer.latin1Slice?.(0, length) ?? byteString(buffer.subarray(0, length));
}
