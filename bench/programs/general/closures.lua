-- Closures, iterators, varargs, several results and pcall.
local function map(list, transform)
  local result = {}
  for index, value in ipairs(list) do result[index] = transform(value) end
  return result
end

local function range(last)
  local current = 0
  return function()
    current = current + 1
    if current <= last then return current end
  end
end

local function sum(...)
  local total = 0
  for index = 1, select("#", ...) do total = total + select(index, ...) end
  return total
end

local function divide(a, b) return math.floor(a / b), a % b end

local numbers, total = {}, 0
for value in range(100) do numbers[value] = value end
for round in range(30000) do
  total = total + #map(numbers, function(value) return value + round end)
  for value in range(50) do
    local quotient, remainder = divide(round, value)
    local _, result = pcall(sum, quotient, remainder, value)
    total = total + result
  end
  for _, value in pairs({ north = 1, east = 2, south = 3, west = round }) do total = total + value end
end
print(total)
