-- Loads the scene, listens to the page, and runs the simulation once for each frame.

local js = require "js"
local Picture = require "picture"
local System = require "system"

local window = js.global
local page = {}

local function count(number, noun)
  return ("%d %s%s"):format(number, noun, number == 1 and "" or "s")
end

function page.start(document)
  local canvas = document:getElementById("sky")
  local status = document:getElementById("status")
  local response = js.await(window:fetch("scene.json"))
  local scene = js.await(response:json())

  local picture = Picture.new(canvas)
  local system = System.new(scene)

  canvas:addEventListener("click", function(event)
    system:addMoon(picture:placeAt(event.offsetX, event.offsetY))
  end)
  document:getElementById("reset"):addEventListener("click", function()
    system = System.new(scene)
  end)

  local function frame()
    system:step()
    picture:draw(system, window.devicePixelRatio)
    status.textContent = count(system.grainCount, "grain") .. " · " .. count(system.grownMoons, "moon")
    window:requestAnimationFrame(frame)
  end
  frame()
end

return page
