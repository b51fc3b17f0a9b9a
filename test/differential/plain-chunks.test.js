// Generated chunks with no call, loop or function, which `load` evaluates until something needs the compiler.

import fc from "fast-check";
import { expect, test } from "vitest";
import { referenceVersions } from "../syntax/verdicts.js";
import { inMoonlift, inWebAssembly } from "./runners.js";

const words = (text) => fc.constantFrom(...text.split(" "));
const spaced = (...parts) => fc.tuple(...parts).map((texts) => texts.join(" "));
const fixed = fc.constant;

function chunks(version) {
  const integerOperators = Number(version) >= 5.3 ? " // & |" : "";
  const { statement, value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      words(
        "1 2 7 1.5 2.0 0x10 1e2 .5 -3 'a' \"10\" '\\n' true false nil x y kept.count watched.count (...)",
      ),
      words("1 2 7 1.5 x kept.count"),
      spaced(
        fixed("("),
        tie("value"),
        words(`+ - * .. < <= == ~= and or${integerOperators}`),
        tie("value"),
        fixed(")"),
      ),
      spaced(words("- not"), tie("value")),
      tie("table"),
    ),
    field: spaced(
      fc.constantFrom("", "", "a =", "b =", "[2] =", "['a'] =", "[1.5] =", "[y] ="),
      tie("value"),
    ),
    table: fc.array(tie("field"), { maxLength: 4 }).map((fields) => `{${fields.join(", ")}}`),
    statement: fc.oneof(
      spaced(
        fc.constantFrom("x =", "y =", "local y =", "kept.count =", "kept[y] =", "watched.count ="),
        tie("value"),
      ),
      spaced(fixed("if"), tie("value"), fixed("then x = x + 1 else y = 2 end")),
    ),
  }));
  return fc
    .tuple(fc.array(statement, { maxLength: 3 }), value)
    .map(([list, last]) => [...list, `return ${last}`].join("; "));
}

const programOf = (chunk) => `
  x, y, kept = 1, "key", { count = 3 }
  watched = setmetatable({}, { __index = function() return log(4) end, __newindex = log })
  local chunk = (loadstring or load)([[${chunk}]], "=chunk")
  for run = 1, 2 do
    local succeeded, result = log(pcall(chunk, run))
    if type(result) == "table" then contents(pairs(result)) end
    log(x, y)
    contents(pairs(kept))
  end`;

test.each(referenceVersions)("plain chunks do what they do in Lua %s", (version) => {
  const sources = fc.sample(chunks(version), { seed: 1, numRuns: 100 });
  const transcripts = (run) =>
    run(sources.map(programOf), version).map((text, index) => `${sources[index]}\n${text}`);
  expect(transcripts(inMoonlift)).toEqual(transcripts(inWebAssembly));
});
