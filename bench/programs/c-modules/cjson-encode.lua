-- Encodes a large table of records.
local cjson = require "cjson"

local records = {}
for index = 1, 3000 do
  records[index] = {
    id = index, name = "Customer " .. index, active = true, balance = index * 7 + 0.75, manager = cjson.null,
    address = { street = index % 90 .. " Rue de l'Église", city = "Lyon", position = { 45.764043, 4.835659 } },
    note = 'Asked for a call back.\nPrefers "mornings", and has two open orders.', orders = { index, 17, 20345 },
  }
end
local sum = 0
for _ = 1, 100 do sum = sum + #cjson.encode(records) end
print(sum)
