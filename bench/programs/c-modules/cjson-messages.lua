-- Encodes and decodes many small messages, as a server does.
local cjson = require "cjson.safe"

local sum = 0
for index = 1, 300000 do
  local text = cjson.encode { jsonrpc = "2.0", id = index, method = "files/read", params = { path = "notes.txt", lines = { 1, 40 } } }
  local message = cjson.decode(text)
  sum = sum + #text + message.params.lines[2]
end
print(sum)
