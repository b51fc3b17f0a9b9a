-- `moonlift check` finds these without running anything.
local function area(width, height)
  return width * height
end

local unit = "m²"

print(area(3, 4))
print(string.uper("done"))
pritn(area(5))
