-- The commonest words of a text, as a bar chart.
local text = [[
The moon pulls the sea, and the sea pulls back.
The tide turns, the moon wanes, and the tide turns again.
]]

local counts, words = {}, {}
for word in text:lower():gmatch("%a+") do
  if not counts[word] then words[#words + 1] = word end
  counts[word] = (counts[word] or 0) + 1
end

table.sort(words, function(a, b)
  if counts[a] ~= counts[b] then return counts[a] > counts[b] end
  return a < b
end)

for rank = 1, 5 do
  local word = words[rank]
  print(("%-6s %s"):format(word, ("#"):rep(counts[word])))
end
