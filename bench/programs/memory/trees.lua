-- A large live tree, beside many that die young.
local function tree(depth)
  if depth == 0 then return {} end
  return { tree(depth - 1), tree(depth - 1) }
end

local function size(node) return node[1] and 1 + size(node[1]) + size(node[2]) or 1 end

local kept, total = tree(20), 0
for _ = 1, 200 do total = total + size(tree(13)) end
print(size(kept), total)
