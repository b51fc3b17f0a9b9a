// Generated source as a tree of text, in which some parts know something simpler to stand in their place.

/** A template whose holes are trees, and may be lists of them. */
export const lua = (texts, ...holes) => texts.flatMap((text, index) => [text, holes[index] ?? ""]);

export const replaceable = (tree, ...simpler) => ({ tree, simpler });

export const joined = (trees, separator = ", ") =>
  trees.map((tree, index) => [index > 0 ? separator : "", tree]);

export function render(tree) {
  if (typeof tree !== "object") return String(tree);
  return Array.isArray(tree) ? tree.map(render).join("") : render(tree.tree);
}

/** Every tree that differs by one replacement, the outermost replacements first. */
export function* simplifications(tree) {
  if (typeof tree !== "object") return;
  if (Array.isArray(tree)) {
    for (let index = tree.length - 1; index >= 0; index--) {
      for (const simpler of simplifications(tree[index])) yield tree.with(index, simpler);
    }
    return;
  }
  yield* tree.simpler;
  for (const simpler of simplifications(tree.tree)) yield { ...tree, tree: simpler };
}
