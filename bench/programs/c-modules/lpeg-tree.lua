-- A JSON parser, which builds tables with captures and calls functions.
local lpeg = require "lpeg"
local P, R, S, V, C, Cc, Cf, Cg, Cs, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Cc, lpeg.Cf, lpeg.Cg, lpeg.Cs, lpeg.Ct

local space = S" \t\n"^0
local escape = "\\" * C(1) / { n = "\n", ['"'] = '"', ["\\"] = "\\" }
local text = '"' * Cs((escape + (1 - P'"'))^0) * '"' * space
local number = (P"-"^-1 * R"09"^1 * ("." * R"09"^1)^-1) / tonumber
local function list(item) return (item * ("," * space * item)^0)^-1 end
local json = P{
  "value",
  value = (text + number + V"array" + V"object" + "true" * Cc(true) + "false" * Cc(false)) * space,
  array = "[" * space * Ct(list(V"value")) * "]",
  object = "{" * space * Cf(Ct"" * list(Cg(text * ":" * space * V"value")), rawset) * "}",
}

local records = {}
for index = 1, 2000 do
  records[index] = ('{"id": %d, "name": "item \\"%d\\"", "price": %d.25, "tags": ["a", "bc", "def"], "sold": true}'):format(index, index, index % 500)
end
local document, sum = "[" .. table.concat(records, ",\n") .. "]", 0
for _ = 1, 150 do sum = sum + json:match(document)[1234].price end
print(sum)
