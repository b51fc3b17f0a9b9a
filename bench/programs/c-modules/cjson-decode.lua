-- Decodes a large document of records.
local cjson = require "cjson"

local records = {}
for index = 1, 3000 do
  records[index] = ([[
  {
    "id": %d, "name": "Customer %d", "active": true, "balance": %d.75, "manager": null,
    "address": { "street": "%d Rue de l'\u00c9glise", "city": "Lyon", "position": [45.764043, 4.835659] },
    "note": "Asked for a call back.\nPrefers \"mornings\", and has two open orders.", "orders": [%d, 17, 20345]
  }]]):format(index, index, index * 7, index % 90, index)
end
local document, sum = "[\n" .. table.concat(records, ",\n") .. "\n]", 0
for _ = 1, 120 do sum = sum + cjson.decode(document)[2345].balance end
print(sum)
