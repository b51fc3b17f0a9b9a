local name = "shop"
package = name
version = "1.2-1"
source = { url = "." }
description = { summary = "Carts and prices", license = "MIT/X11" }
build = {
  type = "builtin",
  modules = {
    [name] = "lua/shop/init.lua",
    ["shop.cart"] = "lua/shop/cart.lua",
    ["shop.money"] = "lua/shop/money.lua",
    ["shop.plugins.half"] = "lua/shop/plugins/half.lua",
  },
}
