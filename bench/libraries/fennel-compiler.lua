local fennel, length = require("fennel"), 0
for _ = 1, 3 do
  for _, name in ipairs({ "utils", "parser", "compiler", "specials", "view", "repl" }) do
    local source = assert(io.open("src/fennel/" .. name .. ".fnl")):read("*a")
    length = length + #fennel.compileString(source, { allowedGlobals = false })
  end
end
print(length)
