-- A recursive search, turned into an iterator by a coroutine.
local function permute(items, count)
  if count <= 1 then
    coroutine.yield(items)
    return
  end
  for index = 1, count do
    items[index], items[count] = items[count], items[index]
    permute(items, count - 1)
    items[index], items[count] = items[count], items[index]
  end
end

local function permutations(items)
  return coroutine.wrap(function() permute(items, #items) end)
end

for order in permutations({ "moon", "star", "sun" }) do
  print(table.concat(order, " "))
end
