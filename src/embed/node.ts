// `moonlift/node`: what `createLua` needs for real files, kept apart so that a browser bundle never sees it.

export { nodeHost } from "../../runtime/host/node.ts";
