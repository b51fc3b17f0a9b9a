local Cart = require((...) .. ".cart")

--- A small shop.
local shop = { money = require "shop.money", currency = "EUR" }

local opened = 0

--- Starts an empty cart.
---@param owner? string who pays
---@return shop.Cart
function shop.new(owner)
  opened = opened + 1
  return setmetatable({ owner = owner or "guest", items = {} }, Cart)
end

---@return integer
function shop.opened() return opened end

---@alias shop.Offer
---| "half" # half the price

---@param offer shop.Offer
---@param cents integer
---@return integer
function shop.discount(offer, cents)
  return require("shop.plugins." .. offer)(cents)
end

---@generic T
---@param list T[]
---@return T? first
---@return integer count
function shop.first(list) return list[1], #list end

function shop.isFast() return (pcall(require, "shop.native")) end

return shop
