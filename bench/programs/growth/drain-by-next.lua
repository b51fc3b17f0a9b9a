-- Empties a set of objects and strings, each time asking for the key after the one that has just gone.
local n, pending, items, done = tonumber(arg[1]), {}, {}, 0
for i = 1, n do
  items[i] = i % 2 == 0 and {} or "item" .. i
  pending[items[i]] = true
end
local key = next(pending)
while key do
  pending[key], done = nil, done + 1
  key = next(pending, key)
end
print(done, next(pending))
