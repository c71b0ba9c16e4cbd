-- A sweep's progress and time left, on a terminal.
local StatusLine = require "hustings.support.status_line"
local core = require "hustings.core"
local text = require "hustings.support.text"

local SECONDS_BETWEEN_DRAWS = 0.1
local WIDEST = 30

---@class hustings.Progress
---@field total integer
---@field done integer
---@field failed integer
---@field inherited integer rows from an earlier run, which say nothing of the pace
---@field started number
---@field drawn number when it was last drawn
---@field line hustings.StatusLine
local Progress = {}
Progress.__index = Progress

---@param done integer
---@param total integer
---@return hustings.Progress
function Progress.new(done, total)
  local bar = { total = total, done = done, failed = 0, inherited = done, line = StatusLine.new() }
  bar.started, bar.drawn = core.now(), -math.huge
  return setmetatable(bar, Progress)
end

---@param seconds number
---@return string
local function clock(seconds)
  seconds = math.ceil(seconds)
  return ("%d:%02d:%02d"):format(seconds // 3600, seconds // 60 % 60, seconds % 60)
end

function Progress:draw()
  local now = core.now()
  if now < self.drawn + SECONDS_BETWEEN_DRAWS then return end
  self.drawn = now
  local room, fresh = StatusLine.room(), self.done - self.inherited
  if not room then return end
  local words = ("%s/%s%s, %s left"):format(
    text.number(self.done),
    text.number(self.total),
    self.failed > 0 and (", %s failed"):format(text.number(self.failed)) or "",
    fresh > 0 and clock((now - self.started) / fresh * (self.total - self.done)) or "?"
  )
  local width = math.min(WIDEST, room - #words - 3)
  local filled = width * self.done // self.total
  local gauge = width > 0 and "[" .. ("#"):rep(filled) .. ("."):rep(width - filled) .. "] " or ""
  self.line:draw(gauge .. words)
end

function Progress:__close()
  self.line:erase()
end

return Progress
