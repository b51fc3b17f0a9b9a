import { expect, test } from "vitest";
import { standardLibrary } from "../../src/check/standard-library.ts";
import { inRealLua, referenceVersions } from "../syntax/verdicts.js";

const listPaths = `
  local paths = {}
  for name, value in pairs(_G) do
    paths[#paths + 1] = name
    if type(value) == "table" and name ~= "_G" then
      for field in pairs(value) do paths[#paths + 1] = name .. "." .. field end
    end
  end
  return table.concat(paths, " ")`;

/** What the stand-alone interpreter and the usual compatibility options add. */
const optional =
  /^(arg|bit32.*|loadstring|module|unpack|package.(loaders|seeall)|table.maxn|math.(...h|atan2|frexp|ldexp|log10|pow))$/;

test.each(referenceVersions)("lists the names that Lua %s has", (version) => {
  const real = inRealLua(listPaths, version, "chunk()").split(" ");
  const listed = [...standardLibrary(version).keys()];
  expect(listed.filter((path) => real.includes(path) || !optional.test(path)).sort()).toEqual(real.sort());
});

test.each(referenceVersions)("needs an argument where Lua %s does", (version) => {
  const pure = [...standardLibrary(version)].filter(
    ([path, signature]) => signature && /^(string|math|table|utf8)\./.test(path),
  );
  for (const [path, signature] of pure) {
    const outcome = inRealLua(
      `return ${path} and tostring((pcall(${path}))) or "absent"`,
      version,
      "chunk()",
    );
    if (outcome !== "absent") expect(signature.needsArgument(0), path).toBe(outcome === "false");
  }
});
