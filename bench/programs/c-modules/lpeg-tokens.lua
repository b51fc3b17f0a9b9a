-- A lexer that is called once for each token, with a match-time capture for long strings.
local lpeg = require "lpeg"
local P, R, S, C, Cb, Cc, Cg, Cmt, Cp = lpeg.P, lpeg.R, lpeg.S, lpeg.C, lpeg.Cb, lpeg.Cc, lpeg.Cg, lpeg.Cmt, lpeg.Cp

local letter = R("az", "AZ", "__")
local keyword = P(false)
for word in ("and break elseif else end false for function if in local nil not or return then true while"):gmatch("%a+") do
  keyword = keyword + word
end
local close = Cmt("]" * C(P"="^0) * "]" * Cb"level", function(_, _, left, right) return left == right end)
local long = "[" * Cg(P"="^0, "level") * "[" * (1 - close)^0 * close
local function kind(name, pattern) return Cc(name) * C(pattern) end
local token = S" \n"^0
  * (kind("keyword", keyword * -(letter + R"09")) + kind("name", letter * (letter + R"09")^0) + kind("number", R"09"^1)
    + kind("comment", "--" * (1 - P"\n")^0) + kind("string", '"' * (1 - P'"')^0 * '"' + long / 0)
    + kind("symbol", P"==" + ".." + 1))
  * Cp()

local source = ([==[
local function format_entry(entry, index) -- one line of the report
  if entry.count == 0 then return [=[nothing [yet]]=] end
  return index .. ": " .. entry.name .. " x" .. entry.count * 100
end
]==]):rep(1000)
local names, bytes = 0, 0
for _ = 1, 80 do
  local name, text, position = token:match(source)
  while name do
    if name == "name" then names = names + 1 end
    bytes = bytes + #text
    name, text, position = token:match(source, position)
  end
end
print(names, bytes)
