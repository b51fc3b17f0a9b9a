-- Touches each thing that a package asks of the runtime around it.
local probe = { calls = 0 }
local cache = setmetatable({}, { __mode = "k" })

function probe.greet(name)
  probe.calls = probe.calls + 1
  cache[{}] = true
  local words = coroutine.wrap(function() coroutine.yield(("hello %s"):format(name:upper())) end)
  return require("probe.text").exclaim(words())
end

function probe.report()
  print("printed é")
  local hasPath = type(package.path) == "string"
  local hasTime = os.clock() >= 0 and os.time() > 0 and #os.date("%Y") == 4
  return table.concat({ tostring(hasPath), tostring(hasTime), tostring((pcall(require, "absent"))) }, " ")
end

--- The types of what each failure gives.
function probe.failures()
  local function describe(result, message) return type(result) .. "," .. type(message) end
  return table.concat({
    describe(io.open("/no/such/file")),
    describe(io.open("/no/such/file", "w")),
    describe(os.remove("/no/such/file")),
    describe(require("lfs").attributes("/no/such/file")),
    describe(os.getenv("MOONLIFT_NO_SUCH_VARIABLE")),
  }, " ")
end

function probe.fail() error("on purpose") end

return probe
