// What the encoder and the decoder of LuaJIT's serialization format agree on.

export const Tag = {
  nil: 0,
  false: 1,
  true: 2,
  int32: 6,
  double: 7,
  /** Plus the `Part`s that the table has. */
  table: 8,
  knownMetatable: 14,
  knownKey: 15,
  int64: 16,
  uint64: 17,
  /** Plus the length. */
  string: 32,
} as const;

export const Part = { hash: 1, arrayFromZero: 2, arrayFromOne: 4 } as const;

/** A count below the first takes one byte, and below the second two. Any other is 0xff and four bytes. */
export const oneByteCounts = 0xe0;
export const twoByteCounts = 0x1fe0;

export const deepestNesting = 100;

/** Numbers pass through here, least significant byte first. */
export const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
