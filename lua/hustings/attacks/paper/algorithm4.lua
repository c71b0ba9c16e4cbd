-- Algorithm 4: unweighted extension bribery under fallback (CUEB). For each level s, it adds p to
-- the cheapest ballots on which p would stand within s. To defeat p (DUEB), it does so for a rival.
-- The cost may equal the budget; the printed test says "less than".
local decision = require "hustings.attacks.paper.decision"

local algorithm4 = {}

---@param task hustings.Task
---@param offers hustings.Offer[] cheapest first
---@param budget integer
---@return hustings.Change[]?
---@return integer? cost
local function extend(task, offers, budget)
  local rivals = decision.rivals(task)
  for _, c in ipairs(task.case.elect and { task.target } or rivals) do
    for s = 1, #rivals + 1 do
      local short = {}
      for _, offer in ipairs(offers) do
        if #offer.approved <= s - 1 and not offer.position[c] then short[#short + 1] = offer end
      end
      -- One more approval never hurts c, so only the largest affordable t need be tried.
      local changes, cost = decision.buy(short, math.maxinteger, budget, function(offer)
        return table.move(offer.approved, 1, #offer.approved, 1, { [#offer.approved + 1] = c })
      end)
      if decision.succeeds(task, changes) then return changes, cost end
    end
  end
end

---@param task hustings.Task
---@return number bound
---@return hustings.Change[]?
function algorithm4.run(task)
  return decision.bribery(task, extend)
end

return algorithm4
