-- Two traversals of one dictionary, one twice as fast as the other.
local n, words, steps = tonumber(arg[1]), {}, 0
for i = 1, n do words["word" .. i] = i end
local slow, fast = next(words), next(words)
while fast do
  slow, fast, steps = next(words, slow), next(words, fast), steps + 1
  if fast then fast = next(words, fast) end
end
print(steps)
