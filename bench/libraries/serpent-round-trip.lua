local serpent, document = require("serpent"), require("document")(2000)
local length = 0
for _ = 1, 8 do length = length + #serpent.dump(document) + #serpent.block(document, { comment = false }) end
local _, copy = serpent.load(serpent.dump(document))
print(length, copy[1234].customer.name)
