-- Draws a system on a canvas, as seen from a little above its rings.

local Picture = {}
Picture.__index = Picture

local tilt, roll, streak = 0.36, -0.2, 3.5

function Picture.new(canvas)
  return setmetatable({ canvas = canvas, context = canvas:getContext("2d") }, Picture)
end

--- The middle of the canvas, and how many CSS pixels make a unit.
function Picture:measure()
  local width, height = self.canvas.clientWidth, self.canvas.clientHeight
  return width / 2, height / 2, math.min(0.47 * width, 0.95 * height)
end

--- The place in the plane of the rings that a pixel shows.
function Picture:placeAt(left, top)
  local middleX, middleY, scale = self:measure()
  local x, y = (left - middleX) / scale, (top - middleY) / scale
  local cos, sin = math.cos(roll), math.sin(roll)
  return x * cos + y * sin, (y * cos - x * sin) / tilt
end

local function drawGlobe(context, x, y, radius, light, shade)
  local gradient = context:createRadialGradient(x - radius / 2, y - radius / 2, 0, x, y, 1.1 * radius)
  gradient:addColorStop(0, light)
  gradient:addColorStop(0.55, shade)
  gradient:addColorStop(1, "#120e2a")
  context.fillStyle = gradient
  context:beginPath()
  context:arc(x, y, radius, 0, 2 * math.pi)
  context:fill()
end

local function drawHalf(context, system, isNear)
  context.globalAlpha = 0.75
  for _, ring in ipairs(system.rings) do
    context:beginPath()
    for _, grain in ipairs(ring.grains) do
      if (grain.y > 0) == isNear then
        context:moveTo(grain.x, grain.y * tilt)
        context:lineTo(grain.x - streak * grain.vx, (grain.y - streak * grain.vy) * tilt)
      end
    end
    context.strokeStyle = ring.colour
    context:stroke()
  end
  context.globalAlpha = 1
  for _, moon in ipairs(system.moons) do
    if (moon.y > 0) == isNear then
      drawGlobe(context, moon.x, moon.y * tilt, 0.024 * moon.size, "#ffffff", "#a9b4de")
    end
  end
end

function Picture:draw(system, pixelRatio)
  local canvas, context = self.canvas, self.context
  local middleX, middleY, scale = self:measure()
  -- Setting a size also clears the canvas.
  canvas.width, canvas.height = 2 * middleX * pixelRatio, 2 * middleY * pixelRatio
  context:scale(pixelRatio, pixelRatio)
  context:translate(middleX, middleY)
  context:rotate(roll)
  context:scale(scale, scale)
  context.lineWidth = 1 / scale
  drawHalf(context, system, false)
  drawGlobe(context, 0, 0, system.planetRadius, "#ffe3b8", "#c9704f")
  drawHalf(context, system, true)
end

return Picture
