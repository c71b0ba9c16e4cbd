-- Algorithm 2: weighted manipulators defeat p (DCWM) by all backing one rival. Under fallback they
-- approve that rival alone, or p alone to elect p (Propositions 3.2 and 3.6).
-- The printed shortcut for a coalition that outweighs the voters is left out: it is wrong where p
-- has no rival, and elsewhere the first try succeeds anyway.
local decision = require "hustings.attacks.paper.decision"

local algorithm2 = {}

---@param task hustings.Task
---@param c string
---@return string[] # the ballot that does most for c against p
function algorithm2.ballot(task, c)
  local ballot = { c }
  if not task.case.complete then return ballot end
  for _, other in ipairs(decision.rivals(task)) do
    if other ~= c then ballot[#ballot + 1] = other end
  end
  ballot[#ballot + 1] = task.target
  return ballot
end

---@param task hustings.Task
---@param coalition hustings.Coalition
---@return hustings.Change[]?
local function manipulate(task, coalition)
  for _, c in ipairs(task.case.elect and { task.target } or decision.rivals(task)) do
    local changes, ballot = {}, algorithm2.ballot(task, c)
    for i, bloc in ipairs(coalition) do
      changes[i] = { weight = bloc.weight, count = bloc.count, ranking = ballot }
    end
    if decision.succeeds(task, changes) then return changes end
  end
end

---@param task hustings.Task
---@return number bound
---@return hustings.Change[]?
function algorithm2.run(task)
  return decision.manipulation(task, manipulate)
end

return algorithm2
