// Which members of classes a bundle can reach. A bundler drops unused functions, but keeps each class whole.

import { childrenOf, lastName, parseModule } from "./javascript-tree.ts";

/** The engine calls these by itself: the traps of a proxy, conversions, and the protocols of iterators and promises. */
const implicit = [
  ...Object.getOwnPropertyNames(Reflect),
  ...Object.getOwnPropertyNames(Object.prototype),
  ...["next", "return", "throw", "then", "toJSON"],
];

/** Each name that the modules use as a field or have as a string. The runtime computes the name of no member. */
export function mentionedNames(modules: string[]): Set<string> {
  const names = new Set<string | undefined>(implicit);
  const pending = modules.flatMap((code) => childrenOf(parseModule(code)));
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === "MemberExpression") names.add(lastName(node));
    else if (node.type === "Property") names.add(lastName(node.key));
    else if (node.type === "Literal") names.add(String(node.value));
    for (const child of childrenOf(node)) pending.push(child);
  }
  return names as Set<string>;
}
