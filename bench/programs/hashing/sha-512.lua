-- The compression function of SHA-512, over 5 MB. Its round constants are stand-ins, which cost the same.
local constants, seed = {}, 0x428a2f98d728ae22
for index = 1, 80 do
  seed = seed * 6364136223846793005 + 1442695040888963407
  constants[index] = seed
end

local function compress(state, block)
  local w = { string.unpack((">i8"):rep(16), block) }
  for i = 17, 80 do
    local x, y = w[i - 15], w[i - 2]
    local s0 = (x >> 1 | x << 63) ~ (x >> 8 | x << 56) ~ x >> 7
    local s1 = (y >> 19 | y << 45) ~ (y >> 61 | y << 3) ~ y >> 6
    w[i] = w[i - 16] + s0 + w[i - 7] + s1
  end
  local a, b, c, d, e, f, g, h = table.unpack(state)
  for i = 1, 80 do
    local s1 = (e >> 14 | e << 50) ~ (e >> 18 | e << 46) ~ (e >> 41 | e << 23)
    local first = h + s1 + (e & f ~ ~e & g) + constants[i] + w[i]
    local s0 = (a >> 28 | a << 36) ~ (a >> 34 | a << 30) ~ (a >> 39 | a << 25)
    local second = s0 + (a & b ~ a & c ~ b & c)
    h, g, f, e, d, c, b, a = g, f, e, d + first, c, b, a, first + second
  end
  for index, value in ipairs({ a, b, c, d, e, f, g, h }) do state[index] = state[index] + value end
end

local state, block = { table.unpack(constants, 1, 8) }, ("moonlift"):rep(16)
for _ = 1, 40000 do compress(state, block) end
print(("%016x"):format(state[1]))
