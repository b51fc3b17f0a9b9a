---@class geo.Shape
---@field name string what to call it
---@field private secret integer
---@field tags? table<string, boolean>
---@field area fun(self: geo.Shape): number

---@class geo.Circle: geo.Shape
---@field radius number
---@field centre [number, number]

---@class Box<T>
---@field value T

---@alias Side "left" | "right"
---@alias Json nil | number | string | Json[] | table<string, Json>
---@alias Loop Loop | boolean

local M = { version = 3, names = { "a" } }

---@enum Colour
M.Colour = { red = "r", green = "g" }

--- Measures a shape.
--- Any shape will do.
---@param shape geo.Circle the shape
---@param side? Side
---@param ... string labels
---@return number size # in metres
---@return string|nil problem
function M.measure(shape, side, ...) return 1 end

---@generic T, U: { id: integer }
---@param list T[]
---@param change fun(item: T, index: integer): U
---@return Box<U[]>
function M.map(list, change) return {} end

---@param skipped? number
---@param colour Colour
---@overload fun(name: string): boolean
function M.paint(skipped, colour) end

-- Has no annotations.
local function plain(class, other) return class end
M.delete = plain

---@type { depth: integer, [string]: any }
M.settings = {}

M.counter = setmetatable({ count = 0 }, { __call = function(self, step) return step end })

return M
