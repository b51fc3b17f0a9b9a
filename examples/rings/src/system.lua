-- Dust and moons around a planet. The outermost ring is about one unit from the centre.

local System = { planetRadius = 0.21 }
System.__index = System

local planetMass, moonMass = 1.2e-5, 4e-8
local framesToGrow = 40

local function inOrbit(radius, angle)
  local speed, cos, sin = math.sqrt(planetMass / radius), math.cos(angle), math.sin(angle)
  return { x = radius * cos, y = radius * sin, vx = -speed * sin, vy = speed * cos }
end

local function pull(body, x, y, mass)
  local dx, dy = x - body.x, y - body.y
  -- The small extra distance keeps a near miss from flinging a grain away.
  local square = dx * dx + dy * dy + 6e-4
  local force = mass / (square * math.sqrt(square))
  body.vx, body.vy = body.vx + force * dx, body.vy + force * dy
end

local function fall(body)
  pull(body, 0.0, 0.0, planetMass)
  body.x, body.y = body.x + body.vx, body.y + body.vy
end

function System.new(scene)
  local system = setmetatable({ rings = {}, moons = {}, grainCount = 0, grownMoons = 0 }, System)
  for index, ring in ipairs(scene.rings) do
    local grains = {}
    for grain = 1, ring.grains do
      local radius = ring.inner + (ring.outer - ring.inner) * math.random()
      grains[grain] = inOrbit(radius, 2 * math.pi * math.random())
    end
    system.rings[index] = { colour = ring.colour, grains = grains }
    system.grainCount = system.grainCount + #grains
  end
  return system
end

function System:addMoon(x, y)
  local moon = inOrbit(math.max(math.sqrt(x * x + y * y), 1.4 * self.planetRadius), math.atan(y, x))
  moon.size = 0.0
  -- A moon's life is a coroutine, which takes one turn in each frame.
  moon.live = coroutine.wrap(function()
    for frame = 1, framesToGrow do
      moon.size = math.sin(frame / framesToGrow * math.pi / 2)
      coroutine.yield()
    end
    self.grownMoons = self.grownMoons + 1
    while true do
      fall(moon)
      coroutine.yield()
    end
  end)
  table.insert(self.moons, moon)
end

function System:step()
  local moons = self.moons
  for _, moon in ipairs(moons) do moon.live() end
  for _, ring in ipairs(self.rings) do
    for _, grain in ipairs(ring.grains) do
      for index = 1, #moons do
        local moon = moons[index]
        pull(grain, moon.x, moon.y, moonMass * moon.size)
      end
      fall(grain)
    end
  end
end

return System
