local n = tonumber(arg[1])
local cache, document, other = {}, ("x"):rep(n), ("y"):rep(n)
for i = 1, n do
  cache[document] = cache[other] or i
  cache[document] = nil
end
print(next(cache))
