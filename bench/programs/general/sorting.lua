-- table.sort, with and without a comparator, and a merge sort in Lua.
local seed = 1
local function numbers(count)
  local list = {}
  for index = 1, count do
    seed = seed * 16807 % 2147483647
    list[index] = seed % 1000000
  end
  return list
end

local function mergeSort(list, spare, low, high)
  if low >= high then return end
  local middle = math.floor((low + high) / 2)
  mergeSort(list, spare, low, middle)
  mergeSort(list, spare, middle + 1, high)
  for index = low, high do spare[index] = list[index] end
  local left, right = low, middle + 1
  for index = low, high do
    if right > high or left <= middle and spare[left] <= spare[right] then
      list[index], left = spare[left], left + 1
    else
      list[index], right = spare[right], right + 1
    end
  end
end

local plain, descending, merged = numbers(500000), numbers(300000), numbers(500000)
table.sort(plain)
table.sort(descending, function(a, b) return a > b end)
mergeSort(merged, {}, 1, #merged)
print(plain[1000], descending[1000], merged[1000])
