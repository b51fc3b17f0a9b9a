// The fixtures, and what the first line of each declares:
//
//     -- lua: 5.4 (differs in createLua, modules: stack-depth)
//
// The part in parentheses may repeat. It names modes, or `modules` for all that compile ahead of time, and
// then an anchor in docs/compatibility.md, where the difference is described.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../../fixtures", import.meta.url));
const moduleModes = ["compile", "debug", "plugin", "build", "minify"];
const expectationOf = (path) => path.replace(/\.lua$/, ".out");

function differencesIn(header) {
  const declared = [...header.matchAll(/\(differs in ([^:]+): ([\w-]+)/g)];
  return new Map(
    declared.flatMap(([, modes, anchor]) =>
      modes
        .split(", ")
        .flatMap((mode) => (mode === "modules" ? moduleModes : [mode]))
        .map((mode) => [mode, anchor]),
    ),
  );
}

function describeFixture(name) {
  const path = join(root, name);
  const [header] = readFileSync(path, "latin1").split("\n", 1);
  return {
    name: name.replaceAll(sep, "/"),
    path,
    /** It runs in its own folder, since messages hold the file's name. */
    folder: dirname(path),
    file: basename(path),
    lua: /-- lua: ([\w.]+)/.exec(header)?.[1] ?? "5.4",
    /** What real Lua printed, one character for each byte. */
    expected: readFileSync(expectationOf(path), "latin1"),
    /** The anchor of the documented difference, by mode. */
    differences: differencesIn(header),
  };
}

export const fixtures = readdirSync(root, { recursive: true })
  .filter((name) => name.endsWith(".lua") && existsSync(expectationOf(join(root, name))))
  .sort()
  .map(describeFixture);
