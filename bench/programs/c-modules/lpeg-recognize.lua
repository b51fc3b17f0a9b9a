-- A recursive grammar with no captures, so that all the time is the matcher's.
local lpeg = require "lpeg"
local P, R, S, V = lpeg.P, lpeg.R, lpeg.S, lpeg.V

local space = S" \n"^0
local name = R("az", "AZ", "__") * R("az", "AZ", "09", "__")^0 * space
local number = R"09"^1 * ("." * R"09"^1)^-1 * space
local function token(text) return P(text) * space end
local program = P{
  "block",
  block = space * V"statement"^0 * -1,
  statement = token"if" * V"sum" * token"then" * V"statement" + name * token"=" * V"sum" * token";" + V"call" * token";",
  sum = V"product" * (S"+-" * space * V"product")^0,
  product = V"factor" * (S"*/" * space * V"factor")^0,
  factor = number + V"call" + name + token"(" * V"sum" * token")",
  call = name * token"(" * (V"sum" * (token"," * V"sum")^0)^-1 * token")",
}

local lines = {}
for index = 1, 5000 do
  lines[index] = ("if limit_%d - 1 then total = (width * %d.5 + scale(x, y / 3)) / count;\nreport(total, %d);"):format(index % 97, index, index)
end
local text, sum = table.concat(lines, "\n"), 0
for _ = 1, 300 do sum = sum + program:match(text) end
print(sum)
