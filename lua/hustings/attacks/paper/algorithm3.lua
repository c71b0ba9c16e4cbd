-- Algorithm 3: bribery defeats p, where all prices are equal (DWB) or all weights are (DUB-$).
-- For a rival c and a level, voters fall into five classes. It tries how many to take from each,
-- heaviest or cheapest first, and has them vote for c as in Algorithm 2. Each try starts afresh.
local algorithm2 = require "hustings.attacks.paper.algorithm2"
local decision = require "hustings.attacks.paper.decision"

local algorithm3 = {}

---@param offers hustings.Offer[]
---@param p string
---@param c string
---@param level integer
---@return hustings.Offer[][] # those of T_1 to T_5 that are not empty
local function classes_of(offers, p, c, level)
  local T = { {}, {}, {}, {}, {} }
  for _, offer in ipairs(offers) do
    local place, has_c = offer.position[p] or math.huge, (offer.position[c] or math.huge) <= level
    if place < level then
      table.insert(T[has_c and 1 or 2], offer)
    elseif place == level then
      table.insert(T[has_c and 3 or 4], offer)
    elseif not has_c then
      table.insert(T[5], offer)
    end
  end
  for j = #T, 1, -1 do
    if #T[j] == 0 then table.remove(T, j) end
  end
  return T
end

---Tries each a_j for class j and those after it. One more bribe never helps p, so the last class
---takes what the budget still buys.
---@param task hustings.Task
---@param T hustings.Offer[][]
---@param j integer
---@param budget integer
---@param ballot fun(): string[]
---@param bribed hustings.Change[] V′, from the classes before j
---@return hustings.Change[]?
---@return integer? cost in the classes from j on
local function try_numbers(task, T, j, budget, ballot, bribed)
  if j > #T then return decision.succeeds(task, bribed) and bribed or nil, 0 end
  local _, _, most = decision.buy(T[j], math.maxinteger, budget, ballot)
  for a_j = most, j == #T and most or 0, -1 do
    local changes, cost = decision.buy(T[j], a_j, budget, ballot)
    table.move(bribed, 1, #bribed, #changes + 1, changes)
    local found, further = try_numbers(task, T, j + 1, budget - cost, ballot, changes)
    if found then return found, cost + further end
  end
end

---@param task hustings.Task
---@param offers hustings.Offer[]
---@param budget integer
---@return hustings.Change[]?
---@return integer? cost
local function bribe(task, offers, budget)
  local rivals = decision.rivals(task)
  local levels = task.case.complete and #rivals or #rivals + 1 -- i < m, or i ≤ m
  for _, c in ipairs(rivals) do
    local for_c = algorithm2.ballot(task, c)
    for level = 1, levels do
      local T = classes_of(offers, task.target, c, level)
      local changes, cost = try_numbers(task, T, 1, budget, function()
        return for_c
      end, {})
      if changes then return changes, cost end
    end
  end
end

---@param task hustings.Task
---@return number bound
---@return hustings.Change[]?
function algorithm3.run(task)
  return decision.bribery(task, bribe)
end

return algorithm3
