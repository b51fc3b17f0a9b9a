-- Strings: building, patterns, formats, bytes, and a dictionary of words.
local syllables = { "lu", "na", "ri", "sto", "mo", "ken", "da", "vel", "o", "pra" }
local words, seed = {}, 7
for index = 1, 300000 do
  local word = ""
  for _ = 0, index % 4 do
    seed = seed * 16807 % 2147483647
    word = word .. syllables[seed % 10 + 1]
  end
  words[#words + 1] = index % 11 == 0 and word .. "." or word
end
local text = table.concat(words, " ")

local counts, distinct = {}, {}
for _ = 1, 3 do
  for word in text:gmatch("%a+") do counts[word] = (counts[word] or 0) + 1 end
end
for word in pairs(counts) do distinct[#distinct + 1] = word end
table.sort(distinct, function(a, b) return counts[a] > counts[b] or counts[a] == counts[b] and a < b end)

local capitalized = text:gsub("%. (%l)", function(letter) return ". " .. letter:upper() end)
local vowels, checksum = 0, 0
for index = 1, #capitalized do
  local character = capitalized:sub(index, index)
  if character == "a" or character == "o" then vowels = vowels + 1 end
  checksum = (checksum * 31 + capitalized:byte(index)) % 1000003
end

local lines = {}
for index, word in ipairs(words) do lines[index] = ("%6d %-12s %.2f"):format(index, word, #word / 3) end
print(distinct[1], #distinct, vowels, checksum, #table.concat(lines, "\n"))
