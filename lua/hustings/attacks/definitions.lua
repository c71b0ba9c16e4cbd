-- The table of attacks, which is in src/attacks, and the names of their problems.
local core = require "hustings.core"

local definitions = {}

---@class hustings.Attack
---@field name string
---@field kind string the name, or "moves" for a user's attack
---@field summary string
---@field doing string? as the subject of a sentence, if its name will not do
---@field code string its letters in the literature's names of problems
---@field subject "votes"|"coalition"|"pool"|"candidates"|"spoilers" whom the changes are to
---@field needs_ranking boolean
---@field needs_line boolean
---@field picks boolean it is control: a change only says who is picked
---@field splits boolean it is a partition
---@field lists_prices boolean a vote may have more than one price
---@field tries_every_ballot boolean it lists no moves, so it is slow
---@field shows_swaps boolean
---@field algorithms string[] the names of its own
---@field bare boolean? for the specs: to be solved from its definition alone
---@field moves function? of a user's attack
---@field options string[]? the options that `moves` reads, if the user declared them

---What decides a problem's name, complexity and algorithms: the flags of Case in src/core/attack.h.
---@alias hustings.Case table<string, boolean>

---@class hustings.Algorithm
---@field name string as `result.method` gives it
---@field method "auto"|"exhaustive"|"mip"|"paper" the value of the option that selects it
---@field module string? in attacks/paper, if it is written in Lua

---@type hustings.Attack[]
definitions.attacks = core.attacks

---@type table<string, hustings.Attack>
definitions.named = {}
for _, attack in ipairs(definitions.attacks) do
  definitions.named[attack.name] = attack
end

definitions.method_names = { "auto", "exhaustive", "mip", "paper" }

---@param name string
---@param moves function
---@return hustings.Attack
function definitions.user_attack(name, moves)
  return setmetatable(
    { name = name, code = "-" .. name, moves = moves },
    { __index = core.scripted }
  )
end

---@param attack hustings.Attack
---@return boolean # whether its changes and prices go by name, and not by vote
function definitions.picks_candidates(attack)
  return attack.subject == "candidates" or attack.subject == "spoilers"
end

---@param attack hustings.Attack
---@return boolean # whether those on offer take no part unless they are picked
function definitions.admits(attack)
  return attack.subject == "pool" or attack.subject == "spoilers"
end

---The options that say what the attack may do, beside those that every attack takes.
---@param attack hustings.Attack
---@return string[]
function definitions.own_options(attack)
  if attack.moves then return attack.options or {} end
  if attack.splits then return { "ties", attack.subject == "candidates" and "runoff" or nil } end
  if attack.subject == "coalition" then return { "manipulators" } end
  return { "price", definitions.admits(attack) and attack.subject or nil }
end

---Why the attack makes no sense under the rule; nil if it does.
---@param attack hustings.Attack
---@param rule hustings.RuleDetails
---@return string?
function definitions.mismatch(attack, rule)
  if attack.needs_line and rule.complete and not rule.winners then
    return "every ballot approves everyone, so there is no approval line to move; use "
      .. (rule.rounds and "a rule with partial ballots" or "fallback")
  elseif attack.needs_ranking and not rule.ranked then
    return "it needs ballots that rank the approved candidates; use fallback"
  end
end

---Whether the goal is a choice among lists of linear conditions, as `mip` needs.
---@param task hustings.Task
---@return boolean
function definitions.has_stages(task)
  for _, algorithm in ipairs(task.algorithms) do
    if algorithm.method == "mip" then return true end
  end
  return false
end

---Whether an answer to some question may show that name.
---@param name any
---@return boolean
function definitions.is_algorithm(name)
  for _, attack in ipairs(definitions.attacks) do
    for _, own in ipairs(attack.algorithms) do
      if own == name then return true end
    end
  end
  return name == "menus"
end

---@param attack hustings.Attack
---@param rule hustings.RuleDetails
---@param case hustings.Case
---@return string # in the literature's style, such as "bucklin-CWB-$" or "fallback-DCRPC-TE"
function definitions.problem_name(attack, rule, case)
  local goal, code = case.elect and "C" or "D", attack.code
  local priced = case.priced and not (attack.lists_prices or attack.moves) and "-$" or ""
  if not attack.picks then
    local coalition = attack.subject == "coalition" and not case.one_manipulator and "C" or ""
    local weights = case.weighted and "W" or "U"
    return table.concat { rule.name, "-", goal, coalition, weights, code, priced }
  end
  if attack.subject == "spoilers" and not case.has_budget and not case.priced then
    code = code:gsub("C$", "UC") -- an unlimited number of candidates
  end
  local ties = not attack.splits and "" or case.promote and "-TP" or "-TE"
  local weights, runoff = case.weighted and "W" or "", case.runoff and "R" or ""
  return table.concat { rule.name, "-", weights, goal, "C", runoff, code, ties, priced }
end

return definitions
