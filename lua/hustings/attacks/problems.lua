-- The table of attacks as scripts see it: one row for each problem that has a name of its own.
local core = require "hustings.core"
local definitions = require "hustings.attacks.definitions"
local rules = require "hustings.elections.rules"

local problems = {}

---@class hustings.Problem
---@field name string such as "bucklin-CWB-$"
---@field attack string
---@field rule string
---@field goal "elect"|"defeat"
---@field weighted boolean
---@field priced boolean an attack with lists of prices is always priced
---@field ties ("eliminate"|"promote")?
---@field runoff boolean?
---@field complexity ("P"|"NP-complete")?
---@field algorithms string[] those that apply; `method = "auto"` runs the first

---@param attack hustings.Attack
---@return string[] # the flags of a case that tell its problems apart, the most significant first
local function distinctions(attack)
  if attack.splits then
    return { "weighted", attack.subject == "candidates" and "runoff" or false, "promote", "elect" }
  end
  local one_price = attack.subject ~= "coalition" and not attack.lists_prices
  return {
    "weighted",
    one_price and "priced",
    attack.subject == "spoilers" and "has_budget",
    "elect",
  }
end

---@param attack hustings.Attack
---@param rule hustings.RuleDetails
---@param case hustings.Case
---@return hustings.Problem
local function row_of(attack, rule, case)
  case.equal_weights, case.equal_prices = not case.weighted, not case.priced
  local algorithms, complexity = core.describe(attack, case)
  for i, algorithm in ipairs(algorithms) do
    algorithms[i] = algorithm.name
  end
  return {
    name = definitions.problem_name(attack, rule, case),
    attack = attack.name,
    rule = rule.name,
    goal = case.elect and "elect" or "defeat",
    weighted = case.weighted,
    priced = case.priced,
    ties = attack.splits and (case.promote and "promote" or "eliminate") or nil,
    runoff = case.runoff,
    complexity = complexity,
    algorithms = algorithms,
  }
end

---@param attack hustings.Attack
---@param rule hustings.RuleDetails
---@param rows hustings.Problem[]
local function add_rows(attack, rule, rows)
  local flags, named = distinctions(attack), {}
  for bits = 0, (1 << #flags) - 1 do
    local case = {
      unique = true,
      priced = attack.lists_prices,
      complete = rule.complete,
      ranked = rule.ranked,
      simplified = rule.simplified,
      by_threshold = rule.threshold,
      by_rounds = rule.rounds,
      by_winners = rule.winners,
    }
    for i, flag in ipairs(flags) do
      if flag then case[flag] = (bits >> #flags - i & 1 == 1) ~= (flag == "elect") end
    end
    local row = row_of(attack, rule, case)
    if not named[row.name] then rows[#rows + 1] = row end
    named[row.name] = true
  end
end

---@param rule (hustings.Rule|string)? by default Bucklin and fallback
---@return hustings.Problem[]
function problems.list(rule)
  local rows = {}
  for _, attack in ipairs(definitions.attacks) do
    for _, chosen in ipairs(rule and { rule } or { "bucklin", "fallback" }) do
      local _, details = rules.resolve(chosen)
      if not definitions.mismatch(attack, details) then add_rows(attack, details, rows) end
    end
  end
  return rows
end

return problems
