// Lua's patterns as regular expressions, for the names and codes in luacheck's comments.

const classes: Record<string, string> = {
  a: "a-zA-Z",
  d: "0-9",
  l: "a-z",
  p: "!-/:-@\\[-`{-~",
  s: "\\s",
  u: "A-Z",
  w: "a-zA-Z0-9",
  x: "0-9a-fA-F",
};

const literal = (character: string) => character.replace(/\W/, "\\$&");

function itemOf(item: string): string {
  if (item[0] === "[") {
    return item.replace(/%(.)|\\/g, (text, name = text) => classes[name] ?? literal(name));
  }
  if (item[0] !== "%") return item === "-" ? "*?" : /[\\{}|]/.test(item) ? literal(item) : item;
  const members = classes[item[1].toLowerCase()];
  return members ? `[${item[1] in classes ? "" : "^"}${members}]` : literal(item[1]);
}

/** A malformed pattern matches nothing. */
export function matchesPattern(pattern: string, text: string): boolean {
  try {
    return new RegExp(pattern.replace(/%.|\[(?:%.|[^\]])+\]|./g, itemOf)).test(text);
  } catch {
    return false;
  }
}
