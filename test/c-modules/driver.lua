-- Reads one expression a line from the file that it is given, and prints one line for each: its values, or its error.

local lpeg, re, cjson = require "lpeg", require "re", require "cjson"

local function show(value)
  if type(value) == "string" then
    return '"' .. value:gsub("[^ -~]", function(byte) return "\\" .. byte:byte() end) .. '"'
  elseif type(value) == "number" then
    return value ~= value and "nan" or ("%.17g as %s"):format(value, tostring(value))
  elseif type(value) ~= "table" then
    return tostring(value)
  end
  local entries = {}
  for key, item in pairs(value) do entries[#entries + 1] = show(key) .. "=" .. show(item) end
  table.sort(entries)
  return "{" .. table.concat(entries, ",") .. "}"
end

local function showAll(...)
  local shown = {}
  for index = 1, select("#", ...) do shown[index] = show((select(index, ...))) end
  return table.concat(shown, " ")
end

local function outcome(succeeded, ...)
  if succeeded then return showAll(...) end
  -- Which of several faulty rules is named depends on the order of a table's keys.
  return "error: " .. tostring(...):gsub("^.-:%d+: ", ""):gsub("rule '%w'", "rule"):gsub("\n", " ")
end

-- Each call of a match-time function is a part of the result.
local calls
local names = setmetatable({ print = print, null = cjson.null, words = { a = "A", ab = 5, b = false } }, { __index = lpeg })
function names.note(_, position, ...) calls[#calls + 1] = position; return true, ... end
function names.step(subject, position) calls[#calls + 1] = -position; return position <= #subject and position + 1 end
function names.even(_, position, ...) calls[#calls + 1] = position; return position % 2 == 0, select("#", ...) end
function names.join(...) return showAll(...):sub(1, 40) end
function names.twice(first) return first, first end
function names.nothing() end

local function forEach(subjects, action)
  local outcomes = {}
  for index, subject in ipairs(subjects) do
    calls = {}
    outcomes[index] = outcome(pcall(action, subject)) .. " @" .. table.concat(calls, ",")
  end
  return table.concat(outcomes, " | ")
end

function names.matches(pattern, start, ...)
  return forEach({ ... }, function(subject) return pattern:match(subject, start, "extra") end)
end

function names.notation(text, ...)
  local pattern = lpeg.Cg(lpeg.Cc"a", "x") * re.compile(text, { one = lpeg.P"1", join = names.join, even = names.even })
  return forEach({ ... }, function(subject) return re.match(subject, pattern) end),
    forEach({ ... }, function(subject) return re.find(subject, pattern, 2) end),
    forEach({ ... }, function(subject) return re.gsub(subject, pattern, "<%0>") end)
end

function names.json(settings)
  local copy = cjson.new()
  for name, value in pairs(settings) do copy[name](value) end
  return copy
end

for line in io.lines((...)) do
  local case = assert((loadstring or load)("local _ENV = ... return " .. line, "=case"))
  if setfenv then setfenv(case, names) end
  print(outcome(pcall(case, names)))
end
