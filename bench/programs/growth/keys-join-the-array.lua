local n, t, total = tonumber(arg[1]), {}, 0
for _ = 1, n do t[{}] = true end
for _ = 1, n do
  t[2] = true
  t[1] = true
  t[2], t[1] = nil, nil
  total = total + #t
end
print(total)
