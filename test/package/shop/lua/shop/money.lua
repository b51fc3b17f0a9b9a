local money = {}

--- Shows cents as euros.
---@param cents integer
---@return string
function money.format(cents)
  assert(math.type(cents) == "integer", "cents must be whole")
  return ("€%d.%02d"):format(cents // 100, cents % 100)
end

return money
