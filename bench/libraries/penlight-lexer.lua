package.loaded.lfs = {}
local lexer = require("pl.lexer")
local source, names = assert(io.open("lua/pl/tablex.lua")):read("*a"), 0
for _ = 1, 170 do
  for kind in lexer.lua(source) do
    if kind == "iden" then names = names + 1 end
  end
end
print(names)
