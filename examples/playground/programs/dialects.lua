-- Choose another dialect in the menu, and run this again.
print(jit and "LuaJIT" or _VERSION)

-- From 5.3 on there are integers, of 64 bits, beside floats.
print("10 / 2     =", 10 / 2)
print("2^53 + 1   =", 9007199254740992 + 1)
print("1 / 3      =", 1 / 3)

-- Even the messages are those of the real thing.
print(pcall(function() return {} < 1 end))
print(pcall(function() return ("x"):rep({}) end))
