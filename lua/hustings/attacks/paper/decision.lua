-- The paper's algorithms answer yes or no. This module asks them, and finds the least budget or
-- coalition for which the answer is yes.
local core = require "hustings.core"

local decision = {}

local OUT_OF_TIME = {}

---@param task hustings.Task
local function watch_clock(task)
  if core.now() > task.deadline then error(OUT_OF_TIME) end
end
decision.watch_clock = watch_clock

---Whether the target is elected, or defeated, after the changes.
---@param task hustings.Task
---@param changes hustings.Change[]
---@return boolean
function decision.succeeds(task, changes)
  watch_clock(task)
  local winners, wins = task.election:apply(changes):winners(), false
  for _, winner in ipairs(winners) do
    wins = wins or winner == task.target
  end
  return (wins and (#winners == 1 or not task.case.unique)) == task.case.elect
end

---@param task hustings.Task
---@return string[] # C − {p}
function decision.rivals(task)
  local rivals = {}
  for _, name in ipairs(task.election:candidates()) do
    if name ~= task.target then rivals[#rivals + 1] = name end
  end
  return rivals
end

---Doubles the budget until it suffices, then halves the gap.
---@param task hustings.Task
---@param decide fun(budget: integer): hustings.Change[]?, integer? gives an attack and its cost
---@param least integer no attack costs less
---@param ample number if this budget does not suffice, none does
---@return number bound
---@return hustings.Change[]?
local function least_budget(task, decide, least, ample)
  local most, best = math.min(ample, task.budget or core.number_limit), nil
  local finished, problem = pcall(function()
    if least == 0 and decision.succeeds(task, {}) then
      best, most = {}, -1
    end
    while least <= most do
      watch_clock(task)
      local budget = least + (best and (most - least) // 2 or math.min(least, most - least))
      local changes, cost = decide(budget)
      if changes then
        best, most = changes, cost - 1
      else
        least = budget + 1
      end
    end
  end)
  if not finished and problem ~= OUT_OF_TIME then error(problem, 0) end
  return not best and least > ample and math.huge or least, best
end

---@alias hustings.Coalition { weight: integer, count: integer }[]

---Answers a question of manipulation. One more manipulator can spoil an attack under Bucklin, but
---two more never do: so k of them, or k − 1, succeed if any smaller coalition does.
---@param task hustings.Task
---@param manipulate fun(task: hustings.Task, coalition: hustings.Coalition): hustings.Change[]?
---@return number bound
---@return hustings.Change[]?
function decision.manipulation(task, manipulate)
  local given = task.manipulators
  return least_budget(task, function(most)
    for k = math.max(1, given or most - 1), most do
      local changes = manipulate(task, task.coalition or { { weight = 1, count = k } })
      if changes then return changes, k end
    end
  end, given or 0, given or task.election:total_weight() + 1)
end

---The voters of one vote, who can be bought one by one.
---@class hustings.Offer
---@field vote integer
---@field count integer
---@field weight integer
---@field price integer
---@field approved string[]
---@field position table<string, integer> of each approved candidate

---@param task hustings.Task
---@return hustings.Offer[]
---@return number ample what it costs to buy them all
local function list_offers(task)
  local offers, ample = {}, 0
  for index, vote in task.election:votes() do
    watch_clock(task)
    local price = task.problem:least_price(index)
    if price <= core.number_limit and vote.count > 0 and vote.weight > 0 then
      local offer = { vote = index, count = vote.count, weight = vote.weight, price = price }
      offer.approved = table.move(vote.ranking, 1, vote.approved or #vote.ranking, 1, {})
      offer.position = {}
      for position, name in ipairs(offer.approved) do
        offer.position[name] = position
      end
      offers[#offers + 1] = offer
      local fits = price <= (core.number_limit - ample) // vote.count
      ample = fits and ample + price * vote.count or math.huge
    end
  end
  -- The heaviest first if prices are equal, and the cheapest first if weights are.
  table.sort(offers, function(a, b)
    watch_clock(task)
    if a.weight ~= b.weight then return a.weight > b.weight end
    return a.price < b.price or a.price == b.price and a.vote < b.vote
  end)
  return offers, ample
end

---Answers a question of bribery.
---@param task hustings.Task
---@param bribe fun(task, offers: hustings.Offer[], budget: integer): hustings.Change[]?, integer?
---@return number bound
---@return hustings.Change[]?
function decision.bribery(task, bribe)
  local listed, offers, ample = pcall(list_offers, task)
  if not listed then return offers == OUT_OF_TIME and 0 or error(offers, 0) end
  return least_budget(task, function(budget)
    return bribe(task, offers, budget)
  end, 0, ample)
end

---Buys voters from the front of a list.
---@param offers hustings.Offer[]
---@param most integer how many voters at most
---@param budget integer
---@param ballot fun(offer: hustings.Offer): string[] what they then cast
---@return hustings.Change[] changes
---@return integer cost
---@return integer voters
function decision.buy(offers, most, budget, ballot)
  local changes, cost, voters = {}, 0, 0
  for _, offer in ipairs(offers) do
    local affordable = offer.price == 0 and offer.count or (budget - cost) // offer.price
    local count = math.min(offer.count, most - voters, affordable)
    if count == 0 then break end
    changes[#changes + 1] = { vote = offer.vote, count = count, ranking = ballot(offer) }
    cost, voters = cost + count * offer.price, voters + count
  end
  return changes, cost, voters
end

return decision
