// What a fixture may need that an engine does not give. docs/compatibility.md#engines describes each.

import { readFileSync } from "node:fs";
import { fixtures } from "../matrix/fixtures.js";

const textOf = ({ path }) => readFileSync(path, "latin1");

/** Files to write, commands or an exit. */
export const needsSystem = (fixture) =>
  /^(library\/(io|os)-|native\/)/.test(fixture.name) ||
  /os\.(exit|execute|tmpname)|io\.(popen|tmpfile)|"lfs"/.test(textOf(fixture));

/** A collection on request. Such a program may wait for ever without one. */
export const needsCollector = (fixture) =>
  /^memory\/|closure-reuse/.test(fixture.name) || /__gc|__mode|"count"/.test(textOf(fixture));

export const needsStringIdentity = ({ name }) => name === "library/string-addresses.lua";

export function fixturesWithout(...needs) {
  return fixtures.filter(
    (fixture) => !fixture.differences.has("createLua") && !needs.some((has) => has(fixture)),
  );
}
