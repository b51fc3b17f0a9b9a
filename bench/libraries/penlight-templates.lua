package.loaded.lfs = {}
local template, orders = require("pl.template"), require("document")(20)
local page = [[
<h1>$(title)</h1>
# for index, order in ipairs(orders) do
<tr class="$(index % 2 == 0 and 'even' or 'odd')"><td>$(order.customer.name)</td><td>$(order.total)</td>
#   for _, line in ipairs(order.lines) do
  <td>$(line.sku) x $(line.amount)</td>
#   end
</tr>
# end
]]
local length = 0
for round = 1, 20000 do
  length = length + #assert(template.substitute(page, { title = "Page " .. round, orders = orders, ipairs = ipairs }))
end
print(length)
