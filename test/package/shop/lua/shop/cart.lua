local money = require((...):match("(.-)[^.]+$") .. "money")

---@class shop.Item
---@field name string
---@field cents integer the price of one
---@field count? integer

---@class shop.Cart
---@field owner string
---@field items shop.Item[]
local Cart = {}
Cart.__index = Cart

---@param item shop.Item
---@return self
function Cart:add(item)
  if item.cents < 0 then error({ code = "negative", name = item.name }) end
  self.items[#self.items + 1] = item
  return self
end

---@return string
function Cart:total()
  local cents = 0
  for _, item in ipairs(self.items) do
    cents = cents + item.cents * (item.count or 1)
  end
  return money.format(cents)
end

return Cart
