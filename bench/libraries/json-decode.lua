local json = require(arg[1])
local text, total = json.encode(require("document")(5000)), 0
for _ = 1, 20 do total = total + json.decode(text)[4321].total end
print(total)
