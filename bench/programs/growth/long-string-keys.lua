local n, t, prefix = tonumber(arg[1]) // 100, {}, ("x"):rep(17000)
for i = 1, n do t[prefix .. ("%06d"):format(i)] = i end
print(t[prefix .. "000001"])
