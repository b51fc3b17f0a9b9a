-- Prints the first primes, from a coroutine that finds them: moonlift examples/primes.lua [count]
local function primes()
  local found = {}
  for candidate = 2, math.maxinteger do
    local isPrime = true
    for _, prime in ipairs(found) do
      if prime * prime > candidate then break end
      if candidate % prime == 0 then isPrime = false break end
    end
    if isPrime then
      found[#found + 1] = candidate
      coroutine.yield(candidate)
    end
  end
end

local nextPrime, list = coroutine.wrap(primes), {}
for index = 1, tonumber(arg[1]) or 10 do list[index] = nextPrime() end
print(("%s found: %s"):format(_VERSION, table.concat(list, " ")))
