-- Arrays of floats: matrix products and a power iteration.
local function matrix(size, seed)
  local rows = {}
  for i = 1, size do
    local row = {}
    for j = 1, size do row[j] = (i * seed + j) % 17 / 7 end
    rows[i] = row
  end
  return rows
end

local function product(a, b, size)
  local rows = {}
  for i = 1, size do
    local row, left = {}, a[i]
    for j = 1, size do
      local sum = 0
      for k = 1, size do sum = sum + left[k] * b[k][j] end
      row[j] = sum
    end
    rows[i] = row
  end
  return rows
end

local function weight(i, j) return 1 / ((i + j - 2) * (i + j - 1) / 2 + i) end

local function dominant(size)
  local vector, norm = {}, 0
  for i = 1, size do vector[i] = 1 end
  for _ = 1, 20 do
    local image = {}
    norm = 0
    for i = 1, size do
      local sum = 0.0
      for j = 1, size do sum = sum + weight(i, j) * vector[j] end
      image[i], norm = sum, norm + sum * sum
    end
    norm = math.sqrt(norm)
    for i = 1, size do vector[i] = image[i] / norm end
  end
  return norm
end

print(("%.6f %.9f"):format(product(matrix(400, 3), matrix(400, 5), 400)[200][200], dominant(700)))
