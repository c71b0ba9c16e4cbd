-- What an attack returns. The changes, the new election and the reason are built when first read,
-- because on a million ballots they take longer than the answer.
local core = require "hustings.core"
local election = require "hustings.elections"

local result = {}

---@class hustings.Result
---@field status "yes"|"no"|"unknown"
---@field cost integer?
---@field optimal boolean
---@field lower_bound number math.huge where no attack exists
---@field reason string? why the answer is no, where a simple count shows it
---@field changes hustings.Change[]?
---@field election hustings.Election? after the changes; under control, the one that finally decides
---@field parts hustings.Part[]? of a partition
---@field original hustings.Election before them
---@field method string
---@field problem string
---@field complexity ("P"|"NP-complete")?
---@field attack string
---@field goal "elect"|"defeat"
---@field target string
---@field winner_model "unique"|"nonunique"
---@field tie_break string[]?
---@field budget integer?
---@field manipulators integer? the size of a given coalition
---@field warnings string[] what looks like a slip in the election or the options
---@field options hustings.Options a shallow copy of those given
local Result = {}
result.methods = Result

local metatable = { __name = "hustings.result" }
result.metatable = metatable

---@alias hustings.Pending { task: hustings.Task, witness: userdata? }
---@type table<hustings.Result, hustings.Pending>
local pending = setmetatable({}, { __mode = "k" })

---Adjacent swaps that turn one ranking into another, swapping no pair twice.
---@param from string[] is left equal to `to`
---@param to string[]
---@return string[][]
local function swaps_between(from, to)
  local swaps = {}
  for place, name in ipairs(to) do
    local found = place
    while from[found] ~= name do
      found = found + 1
    end
    for i = found, place + 1, -1 do
      swaps[#swaps + 1] = { from[i - 1], name }
      from[i - 1], from[i] = name, from[i - 1]
    end
  end
  return swaps
end

---@type table<string, fun(task: hustings.Task, witness: userdata): any>
local BUILT_LATER = {
  election = function(task, witness)
    if not task.attack.picks then return election.after(task.election, witness) end
    return require("hustings.attacks.control").after(task, witness, task.problem:finalists(witness))
  end,
  changes = function(task, witness)
    if task.attack.picks then return require("hustings.attacks.control").changes(task, witness) end
    local changes = core.changes(task.election, witness)
    for _, change in ipairs(task.attack.shows_swaps and changes or {}) do
      change.swaps = swaps_between(task.election:vote(change.vote).ranking, change.ranking)
    end
    return changes
  end,
  parts = function(task, witness)
    return task.attack.splits and require("hustings.attacks.control").parts(task, witness) or nil
  end,
}

---@param self hustings.Result
---@param key any
---@return any
function metatable.__index(self, key)
  local source = pending[self]
  if source and source.witness and BUILT_LATER[key] then
    self[key] = BUILT_LATER[key](source.task, source.witness)
  elseif source and not source.witness and key == "reason" then
    self.reason, pending[self] = require "hustings.attacks.reason"(source.task), nil
  end
  return rawget(self, key) or Result[key]
end

---@param self hustings.Result
---@return function, hustings.Result
function metatable.__pairs(self)
  local _, _, _, _ = self.changes, self.election, self.parts, self.reason
  return next, self
end

---A script may change its options for the next question, and print this result afterwards.
---@param task hustings.Task
---@return hustings.Options
local function as_asked(task)
  local options = {}
  for key, value in pairs(task.options) do
    local is_list = key == "spoilers" or key == "manipulators" and type(value) == "table"
    options[key] = is_list and not task.attack.moves and table.move(value, 1, #value, 1, {})
      or value
  end
  if task.attack.subject == "pool" then options.pool = task.offered end
  return options
end

---@param task hustings.Task
---@param method string
---@param bound number
---@param witness userdata?
---@param cost number?
---@return hustings.Result
function result.new(task, method, bound, witness, cost)
  local case = task.case
  local refuted = bound == math.huge or task.budget and bound > task.budget
  local self = setmetatable({
    status = witness and "yes" or refuted and "no" or "unknown",
    cost = witness and cost,
    optimal = witness ~= nil and bound >= cost,
    lower_bound = bound,
    original = task.election,
    method = method,
    problem = task.name,
    complexity = task.complexity,
    attack = task.attack.name,
    goal = case.elect and "elect" or "defeat",
    target = task.target,
    winner_model = (case.unique or case.tie_break) and "unique" or "nonunique",
    tie_break = task.tie_break,
    budget = task.budget,
    manipulators = task.manipulators,
    warnings = task.warnings,
    options = as_asked(task),
  }, metatable)
  pending[self] = (witness or refuted) and { task = task, witness = witness } or nil
  return self
end

return result
