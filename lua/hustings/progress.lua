-- Shows a long solve's best cost and bound on a terminal, on one line that is then erased.
local core = require "hustings.core"
local errors = require "hustings.errors"
local terminal = require "hustings.core.terminal"
local text = require "hustings.text"

local progress = {}

local QUIET_SECONDS = 1
local ERASE_LINE = "\r\27[K"

---@class hustings.Display
---@field update fun(cost: number, bound: number)
---@field shown boolean?
local Display = {}

function Display:__close()
  if self.shown then io.stderr:write(ERASE_LINE) end
end

---@param title string
---@param option any `false` for silence, or a function to call in place of the display
---@return hustings.Display
function progress.watch(title, option)
  local display, started = setmetatable({}, Display), core.now()
  if option and option ~= true then errors.typed(option, "progress", "function") end
  function display.update(cost, bound)
    cost = math.tointeger(cost)
    if type(option) == "function" then return option(cost, bound) end
    local seconds = core.now() - started
    local columns = option ~= false and seconds > QUIET_SECONDS and terminal.columns(io.stderr)
    if not columns then return end
    local best = cost and "best cost " .. text.number(cost) or "no attack yet"
    local line = ("%s: %s, lower bound %s, %.0f s"):format(
      text.printable(title),
      best,
      text.number(bound),
      seconds
    )
    io.stderr:write(ERASE_LINE, line:sub(1, columns - 1))
    display.shown = true
  end
  return display
end

return progress
