-- Arithmetic on floats becomes plain JavaScript arithmetic.
-- Add a few zeros to the limit, and try the Stop button.
local limit = 20000
local shades = " .:-=+*#%"

local function escapeTime(real, imaginary)
  local x, y = 0.0, 0.0
  for step = 1, limit do
    x, y = x * x - y * y + real, 2 * x * y + imaginary
    if x * x + y * y > 4 then return step end
  end
end

for row = -11, 11 do
  local line = {}
  for column = -50, 16 do
    local steps = escapeTime(column / 24, row / 10)
    local shade = steps and math.min(math.ceil(steps / 2), #shades)
    line[#line + 1] = shade and shades:sub(shade, shade) or "@"
  end
  print(table.concat(line))
end
