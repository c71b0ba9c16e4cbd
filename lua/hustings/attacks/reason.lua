-- Why the answer is no, where a simple count shows it. The challenger is the target of an attack
-- that elects, or else any rival. In each round that could decide, the challenger must miss the
-- quota or stay behind; and no round decides after one whose quota its opponent is sure to pass.
local Facts = require "hustings.attacks.facts"
local definitions = require "hustings.attacks.definitions"
local election = require "hustings.elections"
local text = require "hustings.support.text"

local MOST_CLAUSES = 4

---What holds in a run of rounds.
---@class hustings.Clause
---@field kind "short"|"lead"|"spare" the method of hustings.Facts that gave the amount
---@field first integer
---@field last integer
---@field amount integer
---@field rival integer? the one who cannot be stopped

---@class hustings.Argument
---@field facts hustings.Facts
---@field case hustings.Case
---@field names string[]
---@field wins_tie table<integer, boolean> by rival: the target loses by tying with it
---@field last integer the round that always decides

---@param argument hustings.Argument
---@param round integer
---@return integer[] # the strongest first
local function rivals_in(argument, round)
  local e, rivals, scores = argument.facts.task.election, {}, {}
  for number, name in ipairs(argument.names) do
    rivals[#rivals + 1] = number ~= argument.facts.target and number or nil
    scores[number] = e:score(name, round)
  end
  table.sort(rivals, function(a, b)
    return scores[a] > scores[b] or scores[a] == scores[b] and a < b
  end)
  argument.facts.allowance = argument.facts.allowance - 2000 * #rivals
  return rivals
end

---Under a simplified rule all who pass the quota tie, so only a tie's winner can lead.
---@param argument hustings.Argument
---@param round integer
---@param rival integer
---@return integer?
local function lead_that_decides(argument, round, rival)
  local facts, elect = argument.facts, argument.case.elect
  local tie_suffices = argument.wins_tie[rival] == elect
  if argument.case.simplified and round < argument.last and not tie_suffices then return nil end
  local lead = facts:lead(round, elect and rival or facts.target, elect and facts.target or rival)
  return lead and (lead > 0 or tie_suffices) and lead or nil
end

---To stop the target, one rival will do. To save it, the fact must hold against every rival.
---@param argument hustings.Argument
---@param kind "short"|"lead"|"spare"
---@param round integer
---@return hustings.Clause?
local function prove(argument, kind, round)
  local facts, elect = argument.facts, argument.case.elect
  local clause = { kind = kind, first = round, last = round }
  if facts.allowance <= 0 or kind ~= "lead" and round == argument.last then return nil end
  if kind == (elect and "short" or "spare") then
    clause.amount = facts[kind](facts, round, facts.target)
    return clause.amount and clause
  end
  for _, rival in ipairs(rivals_in(argument, round)) do
    local amount
    if kind == "lead" then
      amount = lead_that_decides(argument, round, rival)
    else
      amount = facts[kind](facts, round, rival)
    end
    if not (amount or elect) then return nil end
    clause.amount = amount and math.min(clause.amount or amount, amount)
    clause.rival = elect and rival or nil
    if amount and elect then break end
  end
  return clause.amount and clause
end

---Under a simplified rule, passing the quota may itself be the tie that stops the challenger.
---@param argument hustings.Argument
---@param sure hustings.Clause? of the kind "spare"
---@return boolean
local function tie_settles(argument, sure)
  if not (sure and argument.case.simplified) then return false end
  if argument.case.elect then return argument.wins_tie[sure.rival] end
  return not argument.case.unique
end

---In the Bucklin family scores only rise, so to fall short on a level is to on all before it.
---@param argument hustings.Argument
---@return hustings.Clause?
local function opening_levels(argument)
  local deciding, deepest = argument.facts.task.election:level(), argument.last - 1
  local clause = not argument.case.complete and prove(argument, "short", deepest) or nil
  for level = (deciding or 0) - 1, 1, -1 do
    clause = clause or prove(argument, "short", level)
  end
  if clause then clause.first = 1 end
  return clause
end

---@param argument hustings.Argument
---@return hustings.Clause[]?
local function find_clauses(argument)
  local by_levels = argument.case.ranked and not argument.case.by_rounds
  local clauses = { by_levels and opening_levels(argument) or nil }
  local first = not argument.case.ranked and argument.last or clauses[1] and clauses[1].last or 1
  for round = first, argument.last do
    local before, sure = clauses[#clauses], prove(argument, "spare", round)
    if not (before and before.last == round or tie_settles(argument, sure)) then
      local clause = prove(argument, "short", round) or prove(argument, "lead", round)
      if not clause then return nil end
      local alike = before and before.kind == clause.kind and before.rival == clause.rival
      if alike and by_levels and round < argument.last then
        before.last, before.amount = round, math.min(before.amount, clause.amount)
      else
        clauses[#clauses + 1] = clause
      end
    end
    clauses[#clauses + 1] = sure
    if #clauses > MOST_CLAUSES then return nil end
    if sure then break end
  end
  return clauses
end

---@param argument hustings.Argument
---@param clause hustings.Clause
---@return string place such as " on level 2"
---@return string unit of a score there
local function round_in_words(argument, clause)
  local first, last = clause.first, clause.last
  if argument.case.by_rounds then
    return argument.last > 1 and " in round " .. last or "", "point"
  end
  if last == argument.last then return "", "approval" end
  if first == last then return " on level " .. last, "vote" end
  if first == 1 and last + 1 == argument.last then return " on every level", "vote" end
  return (" on levels %d %s %d"):format(first, first + 1 == last and "and" or "to", last), "vote"
end

---@param argument hustings.Argument
---@param clause hustings.Clause
---@return string
local function clause_in_words(argument, clause)
  local elect, target, names = argument.case.elect, argument.facts.task.target, argument.names
  local challenger = elect and target or #names == 2 and names[3 - argument.facts.target]
  local holder, amount = elect and names[clause.rival] or target, clause.amount
  local place, unit = round_in_words(argument, clause)
  challenger = challenger or "each rival"
  if clause.kind == "lead" and amount == 0 then
    return ("%s at best ties with %s%s, which is not enough"):format(challenger, holder, place)
  elseif clause.kind == "lead" then
    local lead = text.count(amount, unit)
    return ("%s stays at least %s ahead of %s%s"):format(holder, lead, challenger, place)
  end
  local quota, bar = argument.facts:quota(clause.last), argument.case.by_rounds and "quota"
  bar = quota and ("the %s of %s"):format(bar or "majority", text.number(quota))
    or bar and "the quota"
    or "a majority"
  if clause.kind == "short" and quota then
    local most = text.count(quota - amount, unit)
    return ("%s gets at most %s%s, short of %s"):format(challenger, most, place, bar)
  elseif clause.kind == "short" then
    local gap = text.count(amount, unit)
    return ("%s stays at least %s short of %s%s"):format(challenger, gap, bar, place)
  end
  local ending = tie_settles(argument, clause)
      and (elect and "so %s at best ties" or "so %s at worst ties"):format(target)
    or "so the count goes no further"
  if not quota then return ("%s keeps %s%s, %s"):format(holder, bar, place, ending) end
  local least = text.count(quota + amount, unit)
  return ("%s keeps at least %s%s, enough for %s, %s"):format(holder, least, place, bar, ending)
end

---@param task hustings.Task
---@return string
local function premise(task)
  if task.budget and not task.coalition then return "within the budget" end
  if task.attack.subject == "coalition" then return "however the manipulators vote" end
  return "with any of the allowed changes"
end

---@param task hustings.Task whose answer is no
---@return string? # one sentence, without its full stop
local function reason(task)
  local names, numbers =
    election.details(task.election).names, election.details(task.election).numbers
  if task.manipulators and task.manipulators > (task.budget or math.huge) then
    return ("the coalition costs %s, more than the budget"):format(text.number(task.manipulators))
  end
  if not definitions.has_stages(task) then return nil end
  if #names == 1 then
    return not task.case.elect and task.target .. " is the only candidate" or nil
  end
  local facts, wins_tie, before_target = Facts.new(task), {}, task.case.unique
  for _, name in ipairs(task.tie_break or names) do
    before_target = before_target and not (task.tie_break and name == task.target)
    wins_tie[numbers[name]] = before_target
  end
  local last = facts.rounds and #facts.rounds or #names + 1
  local argument =
    { facts = facts, case = task.case, names = names, wins_tie = wins_tie, last = last }
  local clauses = find_clauses(argument)
  if not clauses then return nil end
  for i, clause in ipairs(clauses) do
    clauses[i] = (i > 1 and i == #clauses and "and " or "") .. clause_in_words(argument, clause)
  end
  return premise(task) .. ", " .. table.concat(clauses, "; ")
end

return reason
