-- Notes what the solves in a stretch of a user's code leave in doubt. Such code often reads only a
-- result's cost, and so would pass a time-out on as an answer.
local core = require "hustings.core"

---@class hustings.Doubts
---@field unknown boolean? a solve ended with neither yes nor no
---@field unproven boolean? that, or a least cost was asked for and not proven
---@field warnings table<string, boolean> of all results, as a set

---@return hustings.Doubts # which grow until they are closed
return function()
  local doubts, solve = { warnings = {} }, core.solver_type.__call
  ---@param ... any
  ---@return hustings.Result
  function core.solver_type.__call(...)
    local r = solve(...)
    if r.status == "unknown" then doubts.unknown = true end
    if doubts.unknown or r.status == "yes" and not (r.optimal or r.budget) then
      doubts.unproven = true
    end
    for _, warning in ipairs(r.warnings) do
      doubts.warnings[warning] = true
    end
    return r
  end
  return setmetatable(doubts, {
    __close = function()
      core.solver_type.__call = solve
    end,
  })
end
