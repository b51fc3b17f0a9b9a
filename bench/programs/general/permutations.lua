-- Swaps in small integer arrays: the most reversals that any ordering of nine cards needs.
local function reversals(cards)
  local copy, count = {}, 0
  for i = 1, #cards do copy[i] = cards[i] end
  while copy[1] ~= 1 do
    local low, high = 1, copy[1]
    while low < high do
      copy[low], copy[high] = copy[high], copy[low]
      low, high = low + 1, high - 1
    end
    count = count + 1
  end
  return count
end

local most = 0
local function arrange(cards, size)
  if size == 1 then most = math.max(most, reversals(cards)) return end
  for i = 1, size do
    cards[i], cards[size] = cards[size], cards[i]
    arrange(cards, size - 1)
    cards[i], cards[size] = cards[size], cards[i]
  end
end

for _ = 1, 3 do arrange({ 1, 2, 3, 4, 5, 6, 7, 8, 9 }, 9) end
print(most)
