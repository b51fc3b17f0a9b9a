-- Tables as heaps, queues and sets: shortest paths and a flood fill on a grid.
local side, seed = 500, 42
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local nodes = {}
for index = 1, side * side do nodes[index] = { cost = random(9), neighbours = {} } end
for index, node in ipairs(nodes) do
  for _, offset in ipairs({ -side, -1, 1, side }) do table.insert(node.neighbours, nodes[index + offset]) end
end

local function push(heap, entry)
  local position = #heap + 1
  while position > 1 do
    local parent = math.floor(position / 2)
    if heap[parent].distance <= entry.distance then break end
    heap[position], position = heap[parent], parent
  end
  heap[position] = entry
end

local function pop(heap)
  local top, last = heap[1], table.remove(heap)
  local position, size = 1, #heap
  while position * 2 <= size do
    local child = position * 2
    if child < size and heap[child + 1].distance < heap[child].distance then child = child + 1 end
    if last.distance <= heap[child].distance then break end
    heap[position], position = heap[child], child
  end
  if size > 0 then heap[position] = last end
  return top
end

local distances, heap = {}, { { node = nodes[1], distance = 0 } }
while #heap > 0 do
  local entry = pop(heap)
  if not distances[entry.node] then
    distances[entry.node] = entry.distance
    for _, node in ipairs(entry.node.neighbours) do
      if not distances[node] then push(heap, { node = node, distance = entry.distance + node.cost }) end
    end
  end
end

local queue, head, tail, seen = { nodes[1] }, 1, 1, { [nodes[1]] = true }
while head <= tail do
  local node = queue[head]
  queue[head], head = nil, head + 1
  for _, other in ipairs(node.neighbours) do
    if not seen[other] and other.cost < 9 then
      tail = tail + 1
      seen[other], queue[tail] = true, other
    end
  end
end
print(distances[nodes[#nodes]], tail)
