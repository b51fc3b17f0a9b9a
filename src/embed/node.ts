// `moonlift/node`: what `createLua` needs for real files, kept apart so that a browser bundle never sees it.

import type { Host } from "../../runtime/host/host.ts";
import { posixHost } from "../../runtime/host/node-posix.ts";

export function nodeHost(): Required<Host> {
  return posixHost();
}
