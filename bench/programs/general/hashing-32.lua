-- 32-bit hashes: CRC-32, FNV-1a and a rotate-and-add mixer. Needs the operators of 5.3.
local remainders = {}
for byte = 0, 255 do
  local value = byte
  for _ = 1, 8 do value = value & 1 == 1 and 0xEDB88320 ~ value >> 1 or value >> 1 end
  remainders[byte] = value
end

local function digest(text)
  local crc, fnv, mixed = 0xFFFFFFFF, 2166136261, 0x67452301
  for index = 1, #text do
    local byte = text:byte(index)
    crc = remainders[(crc ~ byte) & 0xFF] ~ crc >> 8
    fnv = (fnv ~ byte) * 16777619 & 0xFFFFFFFF
    mixed = ((mixed << 5 | mixed >> 27) + (crc & fnv | ~crc & mixed) + 0x5A827999) & 0xFFFFFFFF
  end
  return crc, fnv, mixed
end

print(digest(("The quick brown fox. "):rep(500000)))
