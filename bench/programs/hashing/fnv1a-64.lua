-- FNV-1a with 64 bits, over 20 MB.
local function hash(text)
  local value = 0xcbf29ce484222325
  for index = 1, #text do value = (value ~ text:byte(index)) * 0x100000001b3 end
  return value
end

local text, combined = ("The quick brown fox. "):rep(50000), 0
for round = 1, 20 do combined = combined ~ hash(round .. text) end
print(("%016x"):format(combined))
