loaded = "shop"

local money = require "money"
local rates = require "js:./rates.js"

local shop = { title = require("text.title") }

function shop.total(prices)
  local sum = 0
  for _, price in ipairs(prices) do sum = sum + price end
  return money.format(sum * rates.tax)
end

function shop.audit() require "audit" end
function shop.loaded() return loaded end

function shop.refund(amount)
  local label = "é😀";	local text = money.format(amount)
  return label .. text
end

function shop.refundSlowly(amount)
  local function settle()
    local text = money.formatLater(amount)
    return text
  end
  local step = coroutine.wrap(settle)
  step()
  local text = step()
  return text
end

return shop
