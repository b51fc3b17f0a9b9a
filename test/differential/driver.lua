-- Runs generated programs one after another, here and in real Lua alike, and records what each does.

local type, select, pairs, pcall, tostring, rawset = type, select, pairs, pcall, tostring, rawset
local format, gsub, byte, sub, concat = string.format, string.gsub, string.byte, string.sub, table.concat
local create, resume, status, yield = coroutine.create, coroutine.resume, coroutine.status, coroutine.yield
local running, compile, subtype, sort = coroutine.running, loadstring or load, math.type, table.sort
local lines, postponed

local function escape(character) return "\\" .. byte(character) end

local function describe(value)
  local kind = type(value)
  if kind == "string" then return '"' .. gsub(value, "[^ -~]", escape) .. '"' end
  if kind ~= "number" then return kind == "boolean" and tostring(value) or kind end
  if value ~= value then return "nan" end
  if subtype and subtype(value) == "integer" then return tostring(value) end
  -- 5.1 keeps one constant for both zeros.
  return value == 0 and _VERSION == "Lua 5.1" and "0f" or format("%.17gf", value)
end

function log(...)
  local parts = { ... }
  for index = 1, select("#", ...) do parts[index] = describe(parts[index]) end
  lines[#lines + 1] = concat(parts, " ")
  return ...
end
local log = log

-- Hides from the compiler what it would know of the values.
function same(...) return ... end

-- Keeps strings short, and the sign of NaN out of them.
function tame(value)
  if type(value) == "string" then return sub(value, 1, 12) end
  return value ~= value and 0 or value
end

-- Logs what a traversal finds, in an order of its own.
function contents(...)
  local found = {}
  for key, value in ... do found[#found + 1] = describe(key == 0 and 0 or key) .. "=" .. describe(value) end
  sort(found)
  lines[#lines + 1] = concat(found, " ")
end

-- Before 5.3 the remainder of a huge number can be anything, and C may do anything with that.
function below(limit, value)
  local remainder = value % limit
  return remainder >= 0 and remainder < limit and remainder or 0
end

function later(action)
  if #postponed < 20 then postponed[#postponed + 1] = action end
end

-- Gives its arguments back, by way of a yield when there is a coroutine.
function pause(...)
  local thread, isMain = running()
  if thread and not isMain then return yield(...) end
  return ...
end

local function answer(thread, succeeded, ...)
  if status(thread) == "dead" then return succeeded, ... end
  log("yielded", ...)
  return answer(thread, resume(thread, ...))
end

-- Like `pcall`, in a coroutine that is sent back whatever it yields.
function drive(body, ...)
  local thread = create(body)
  return answer(thread, resume(thread, ...))
end
local drive = drive

local originals = {}
for _, library in pairs { _G, math, string, table } do
  originals[library] = {}
  for name, value in pairs(library) do originals[library][name] = value end
end

local setmetatable = setmetatable
local function restoreLibraries()
  setmetatable(_G, nil)
  for library, original in pairs(originals) do
    for name in pairs(library) do
      if original[name] == nil then library[name] = nil end
    end
    for name, value in pairs(original) do rawset(library, name, value) end
  end
end

return function(source)
  lines, postponed = {}, {}
  local chunk, message = compile(source, "=program")
  if not chunk then return "does not compile: " .. message end
  log((sub(source, 1, 12) == "-- coroutine" and drive or pcall)(chunk, 3, "two", 1.5, nil))
  for index = 1, #postponed do log(pcall(postponed[index])) end
  restoreLibraries()
  -- 5.4.4 gives an integer division by zero the line of some earlier instruction.
  local transcript = gsub(concat(lines, "\n"), ":%d+:( attempt to [dp][ie][vr]%a+ [b'])", ":%1")
  return (gsub(transcript, "%-nan", "nan"))
end
