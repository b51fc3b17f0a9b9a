-- Searching, substituting and splitting plain text.
local lpeg = require "lpeg"
local P, R, S, V, C, Cp, Cs, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Cp, lpeg.Cs, lpeg.Ct

local lines = {}
for index = 1, 4000 do
  lines[index] = ('%d,"Smith & Sons",a <b>fairly</b> long description of the goods,2024-03-%02d,north'):format(index, index % 28 + 1)
end
local text = table.concat(lines, "\n") .. " the end"

local search = P{ Cp() * "the end" + 1 * V(1) }
local escape = Cs((S"<>&" / { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;" } + 1)^0)
local dates = Cs((C(R"09"^4) * "-" * C(R"09"^2) * "-" * C(R"09"^2) / "%3.%2.%1" + 1)^0)
local field = '"' * C((1 - P'"')^0) * '"' + C((1 - S",\n")^0)
local row = Ct(field * ("," * field)^0)

local sum = 0
for _ = 1, 90 do
  sum = sum + search:match(text) + #escape:match(text) + #dates:match(text)
  for _, line in ipairs(lines) do sum = sum + #row:match(line) end
end
print(sum)
