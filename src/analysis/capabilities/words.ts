// The names and the strings of a chunk. A pass that waits for a rare word asks here before it looks closer.

import type * as Lua from "../../syntax/ast.ts";
import { wordOf } from "../../syntax/spine.ts";
import { walk } from "../../syntax/walk.ts";

export type Words = ReadonlySet<string | undefined>;

export function findWords(chunk: Lua.Chunk): Words {
  const words = new Set<string | undefined>();
  walk(chunk, (node) => void words.add(wordOf(node)));
  return words;
}
