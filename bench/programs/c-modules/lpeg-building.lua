-- Patterns that are built for one use, so that the time goes into making and compiling them.
local lpeg = require "lpeg"
local P, R, C, Ct = lpeg.P, lpeg.R, lpeg.C, lpeg.Ct

local function split(text, separator)
  local item = C((1 - P(separator))^0)
  return Ct(item * (separator * item)^0):match(text)
end

local function setting(text, key)
  return (P(key) * P" "^0 * "=" * P" "^0 * (R"09"^1 / tonumber + C(R"az"^1))):match(text)
end

local sum = 0
for index = 1, 100000 do
  sum = sum + #split("red, green, blue, cyan", index % 2 == 0 and ", " or "e") + setting("width = 12", "width")
end
print(sum)
