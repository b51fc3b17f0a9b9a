loaded = loaded .. " money"

local money = {}

local function check(amount)
  if amount < 0 then error("negative amount") end
end

function money.format(amount)
  check(amount)
  return ("€%.2f"):format(amount)
end

function money.formatLater(amount)
  coroutine.yield()
  check(amount)
end

return money
