local json, document = require(arg[1]), require("document")(5000)
local length = 0
for _ = 1, 20 do length = length + #json.encode(document) end
print(length)
