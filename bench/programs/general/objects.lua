-- Classes with inheritance, and operators through metamethods.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end

local Vector = class()
local function vector(x, y) return setmetatable({ x = x, y = y }, Vector) end
function Vector.__add(a, b) return vector(a.x + b.x, a.y + b.y) end
function Vector.__mul(a, factor) return vector(a.x * factor, a.y * factor) end

local Entity = class()
function Entity:create(index)
  local entity = setmetatable({}, self)
  entity.position = vector(index * 0.37, index * 0.11)
  entity.velocity = vector(1.3, -0.7)
  entity.bounces = 0
  return entity
end
function Entity:update(step) self.position = self.position + self.velocity * step end

local Ball = class(Entity)
function Ball:update(step)
  Entity.update(self, step)
  if self:isOutside() then
    self.velocity = self.velocity * -1
    self.bounces = self.bounces + 1
  end
end
function Ball:isOutside() return math.abs(self.position.x) > 100 or self.frozen end

local Marble = class(Ball)
local entities, kinds = {}, { Entity, Ball, Marble }
for index = 1, 300 do entities[index] = kinds[index % 3 + 1]:create(index) end
for _ = 1, 8000 do
  for _, entity in ipairs(entities) do entity:update(0.16) end
end
local bounces = 0
for _, entity in ipairs(entities) do bounces = bounces + entity.bounces end
print(bounces)
