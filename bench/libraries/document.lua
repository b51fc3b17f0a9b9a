-- The data that the serialization jobs share: a list of orders, with nesting, escapes and both kinds of number.
return function(count)
  local orders = {}
  for index = 1, count do
    orders[index] = {
      id = index,
      customer = { name = "Customer " .. index, note = 'says "hello"\n', active = index % 3 == 0 },
      total = index * 1.25 + 0.1,
      lines = { { sku = "A-" .. index % 97, amount = index % 7 }, { sku = "B-" .. index % 89, amount = 2 } },
    }
  end
  return orders
end
