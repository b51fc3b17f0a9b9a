// Runs a batch of library calls, such as `string.rep, "a", 3`, and describes the outcome of each on a line.

import { nativeSite } from "../../../runtime/calls/sites.ts";
import { openLibraries } from "../../../runtime/lib/index.ts";
import { createState } from "../../../runtime/lib/library.ts";
import { loadChunk } from "../../../runtime/loading/loader.ts";
import { current } from "../../../runtime/state.ts";
import { chunkCompiler } from "../../../src/chunk-compiler.ts";
import { inRealLua } from "../../syntax/verdicts.js";

export const quoted = (bytes) =>
  `"${bytes.replace(/[^ !#-[\]-~]/g, (byte) => `\\${String(byte.charCodeAt(0)).padStart(3, "0")}`)}"`;

const prelude = String.raw`
local lines = {}
local function describe(...)
  local parts = {}
  for index = 1, select("#", ...) do
    local value = select(index, ...)
    if type(value) == "string" then
      parts[index] = '"' .. value:gsub("[^ -~]", function(byte) return "\\" .. byte:byte() end) .. '"'
    elseif type(value) == "number" then
      parts[index] = value ~= value and "nan" or tostring(value) .. ("~%.17g"):format(value)
    else
      parts[index] = type(value) == "boolean" and tostring(value) or type(value)
    end
  end
  return table.concat(parts, " ")
end
local function call(f, ...) return describe(f(...)) end
local function try(...) lines[#lines + 1] = select(2, pcall(call, ...)):gsub("\n", "\\n") end
local function everyMatch(...)
  local found, step = {}, string.gmatch(...)
  repeat found[#found + 1] = describe(step()) until found[#found] == ""
  return table.concat(found, ",")
end
local function wearIn(patterns)
  for _, pattern in ipairs(patterns) do
    for _ = 1, 100 do pcall(string.match, "", pattern) end
  end
end
local function roundTrip(format, ...)
  local data = string.pack(format, ...)
  return data, string.unpack(format, data)
end
`;

export const programOf = (calls) =>
  `${prelude}${calls.map((call) => `try(${call})`).join("\n")}\nreturn table.concat(lines, "\\n")`;

export function outcomes(calls, version) {
  current.state = createState(version);
  current.state.compiler = chunkCompiler;
  openLibraries(current.state, ["base", "string", "table", "math", "utf8", "bit32", "bit"]);
  return loadChunk(programOf(calls), "=", current.state.globals)(nativeSite).split("\n");
}

export function realOutcomes(calls, version) {
  return inRealLua(programOf(calls), version, "assert(chunk, message)()").split("\n");
}
