-- What a result answers and an instance asks, in one shape.
local core = require "hustings.core"
local definitions = require "hustings.attacks.definitions"
local solver = require "hustings.attacks.solver"
local text = require "hustings.support.text"

local question = {}

---@class hustings.Question
---@field original hustings.Election
---@field attack hustings.Attack? unless it is a user's, whose options mean what the user likes
---@field doing string the attack, as the subject of a sentence
---@field goal "elect"|"defeat"
---@field target string
---@field options hustings.Options
---@field tie_break string[]?
---@field pool hustings.Election?
---@field spoilers string[]?
---@field fate string? under control, what becomes of those whom a change names

---@param e hustings.Election
---@param name string
---@param attack hustings.Attack?
---@param options hustings.Options
---@return hustings.Question
function question.new(e, name, attack, options)
  local subject, fate = attack and attack.subject, nil
  if attack and attack.picks then
    fate = attack.splits and "in the first part"
      or definitions.admits(attack) and "added"
      or "deleted"
  end
  local pool = subject == "pool" and options.pool or nil
  if pool then pool = require("hustings.attacks.control").read_pool(e, pool) end
  return {
    original = e,
    attack = attack,
    doing = attack and attack.doing or text.printable(name):gsub("_", " "),
    goal = options.elect and "elect" or "defeat",
    target = options.elect or options.defeat,
    options = options,
    tie_break = options.tie_break,
    pool = pool,
    spoilers = subject == "spoilers" and options.spoilers or nil,
    fate = fate,
  }
end

---@param r hustings.Result
---@return hustings.Question
function question.of_result(r)
  local own = r.problem:sub(-#r.attack - 1) == "-" .. r.attack -- as a user's problems are named
  local attack = not own and core.details(solver.built_in[r.attack], "solver") or nil
  local q = question.new(r.original, r.attack, attack, r.options)
  q.tie_break = r.tie_break
  return q
end

---Lets the solver check the options, so that no report shows a question that cannot be asked.
---@param instance hustings.Instance
---@return hustings.Question
function question.of_instance(instance)
  local attack = solver.built_in[instance.attack] or instance.attack
  attack:methods(instance.election, instance.options)
  local row = core.details(attack, "solver")
  return question.new(instance.election, row.name, not row.moves and row or nil, instance.options)
end

return question
