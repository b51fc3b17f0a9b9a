-- Resumes and yields, at a call depth of 1 inside the coroutine.
local function descend(depth)
  if depth > 1 then
    descend(depth - 1)
  else
    for value = 1, 10000000 do coroutine.yield(value) end
  end
end

local produce, total = coroutine.wrap(function() descend(1) end), 0
for value in produce do total = total + value end
print(total)
