-- A cache that drops its oldest key for each new one, and looks at its first two keys.
local n, cache, seen = tonumber(arg[1]), { pinned = true }, 0
for i = 1, 2 * n do
  cache["key" .. i] = i
  cache["key" .. i - n // 2] = nil
  if next(cache, (next(cache))) then seen = seen + 1 end
end
print(seen)
