-- What the checks in checks.js call, in each way that Lua can reach JavaScript.

local M = {}

local function sorted(items)
  table.sort(items)
  return table.concat(items, " ")
end

-- References

local seen = {}
function M.remember(item) seen[item] = true return item end
function M.knows(item) return seen[item] == true end
function M.kind(value) return type(value) end
function M.get(t, key) return t[key] end
function M.set(t, key, value) t[key] = value end
function M.size(t) return #t end
function M.moveRight(hero) hero.position.x = hero.position.x + 12 end
function M.teach(hero) function hero:greet(whom) return self.name .. " greets " .. whom end end
function M.greet(hero) return hero:greet("Lua") end
function M.tag(hero, tag) table.insert(hero.tags, tag) end

function M.entries(t)
  local entries = {}
  for key, value in pairs(t) do entries[#entries + 1] = type(key) .. ":" .. tostring(key) .. "=" .. tostring(value) end
  return sorted(entries)
end

function M.edit(list)
  table.insert(list, 9)
  table.insert(list, 1, 7)
  local removed = table.remove(list, 2)
  table.sort(list)
  return removed, table.concat(list, ","), (table.unpack or unpack)(list)
end

function M.drain(t)
  local count = 0
  for key in pairs(t) do
    t[key] = nil
    for _ in pairs(t) do count = count + 1 end
  end
  return count, next(t)
end

function M.adopt(t)
  setmetatable(t, { __index = { greeting = "hello" } })
  rawset(t, "raw", true)
  return t.greeting, rawget(t, "greeting")
end

-- Iteration

function M.items(list)
  local items = {}
  for index, item in ipairs(list) do items[#items + 1] = index .. "=" .. tostring(item) end
  return table.concat(items, " ")
end

function M.spread(list) return table.concat(list, "+"), (table.unpack or unpack)(list) end

function M.square(iterable)
  local count = 0
  for _ in iterable do for _ in iterable do count = count + 1 end end
  return count
end

function M.upTo(make, last)
  local sum = 0
  for item, extra in make() do
    sum = sum + item + (extra or 0)
    if item == last then break end
  end
  return sum
end

---@param text string
---@return fun(): string?
function M.letters(text) return text:gmatch("%a") end
function M.numbered(list) return ipairs(list) end

function M.counting(onClose)
  local function step(_, count)
    if count == 3 then error("too far", 0) end
    return count + 1
  end
  return step, nil, 0, setmetatable({}, { __close = function(_, problem) onClose(problem) end })
end

-- Calls

---@param get fun(): integer, integer[]
function M.count(get) return select("#", get()), get() end

local Money = {}
Money.__index = Money
function M.money(cents) return setmetatable({ cents = cents }, Money) end
function Money.__add(a, b) return M.money(a.cents + b.cents) end
function Money.__mul(a, b) return M.money(a * b.cents) end
function Money.__unm(a) return M.money(-a.cents) end
function Money.__eq(a, b) return a.cents == b.cents end
function Money.__lt(a, b) return a.cents < b.cents end
function Money.__tostring(a) return a.cents .. "c" end
function Money.__call(a, factor) return a.cents * factor end
function Money.split(this, parts) return this.cents / parts end

function M.make(Class) return Class(1, 2), Class.new(3, 4), Class:new(5, 6), Class.origin(), Class.dimensions end

-- Errors

function M.attempt(action)
  local _, problem = pcall(function() action() end) -- attempt
  return "failed: " .. problem, problem:match("disk (%a+)"), string.find(problem, "disk", 1, true) ~= nil, problem.code
end

function M.rethrow(action)
  local _, problem = pcall(function() action() end) -- rethrow
  error(problem)
end

function M.throwStrict(onIndex) error(setmetatable({ code = 3 }, { __index = onIndex })) end

-- Shapes

local List = { map = function() return "Lua's" end }
List.__index = List

---@return string[]
function M.words(text)
  local words = setmetatable({ n = 0 }, List)
  for word in text:gmatch("%S+") do words[#words + 1] = word end
  return words
end

---@return table<string, integer[]> counts
---@return table<string, integer> totals
function M.counts() return { none = setmetatable({}, List) }, {} end

---@param ids integer[]
---@return table<integer, string>
function M.names(ids)
  local names = {}
  for _, id in ipairs(ids) do names[id] = "user" .. id end
  return names
end

---@param names table<integer, string>
function M.second(names) return names[2] end

---@param visit fun(totals: table<string, integer>)
function M.visit(visit) visit({}) end

---@class Folder
---@field sizes table<string, integer>
---@field folders Folder[]

---@return Folder?
function M.folder() return { sizes = {}, folders = { { sizes = {}, folders = setmetatable({}, List) } } } end

local registry = {}
function M.undeclared() return registry end
---@return table<string, boolean>
function M.declared() return registry end

return M
