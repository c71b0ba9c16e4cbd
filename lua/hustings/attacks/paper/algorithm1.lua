-- Algorithm 1: k manipulators of weight 1 elect p under Bucklin (CCUM).
-- The test is as printed. The printed ballots can name a candidate twice, so `fill` is new.
local decision = require "hustings.attacks.paper.decision"

local algorithm1 = {}

---Shares out some positions of k ballots among the rivals. This fails exactly if their capacities
---add up to less than k times the positions, a product that may not fit in an integer.
---@param rivals string[]
---@param capacity table<string, integer> each at most k
---@param positions integer
---@param k integer
---@return table<string, integer>? # on how many ballots each rival stands there
local function share(rivals, capacity, positions, k)
  local shares, open = {}, k
  for _, c in ipairs(rivals) do
    shares[c] = positions > 1 and capacity[c] or positions == 1 and math.min(capacity[c], open) or 0
    open = open - shares[c]
    if open <= 0 then
      positions, open = positions - 1, open + k
    end
  end
  return positions <= 0 and shares or nil
end

---Writes k ballots that have each rival `above[c]` times between p and the level, and `on[c]` times
---on it. A rival with as many places left as there are ballots left must be on each of them, so
---those with the most places go first. Each ballot is cast as often as that allows.
---@param task hustings.Task
---@param rivals string[]
---@param level integer
---@param above table<string, integer>
---@param on table<string, integer>
---@param k integer
---@return hustings.Change[]
local function fill(task, rivals, level, above, on, k)
  local p, changes = task.target, {}
  while k > 0 do
    decision.watch_clock(task)
    table.sort(rivals, function(a, b)
      local more = above[a] + on[a] - above[b] - on[b]
      return more > 0 or more == 0 and a < b
    end)
    local ballot, rest, last, count = { p }, {}, nil, k
    for _, c in ipairs(rivals) do
      if not last and on[c] > 0 then
        last, count = c, math.min(count, on[c])
      elseif #ballot < level - 1 and above[c] > 0 then
        ballot[#ballot + 1], count = c, math.min(count, above[c])
      else
        rest[#rest + 1], count = c, math.min(count, k - above[c] - on[c])
      end
    end
    for position = 2, #ballot do
      above[ballot[position]] = above[ballot[position]] - count
    end
    if last then
      ballot[level], on[last] = last, on[last] - count
    end
    table.move(rest, 1, #rest, #ballot + 1, ballot)
    changes[#changes + 1], k = { weight = 1, count = count, ranking = ballot }, k - count
  end
  return changes
end

---@param task hustings.Task
---@param coalition hustings.Coalition
---@return hustings.Change[]?
local function manipulate(task, coalition)
  local e, p, k, rivals = task.election, task.target, coalition[1].count, decision.rivals(task)
  local majority = (e:total_weight() + k) // 2 + 1
  local level = 1 -- r_min: where p has a majority, if all manipulators rank p first
  while e:score(p, level) + k < majority do
    level = level + 1
  end
  local highest = e:score(p, level) + k - (task.case.unique and 1 or 0)

  local room_above, room = {}, {} -- num and num_2
  for _, c in ipairs(rivals) do
    local behind_p = highest - e:score(c, level) -- rem
    local below_majority = majority - 1 - e:score(c, level - 1) -- rem_2
    if behind_p < 0 or below_majority < 0 then return nil end
    room_above[c], room[c] = math.min(below_majority, behind_p, k), math.min(behind_p, k)
  end

  local above = share(rivals, room_above, level - 2, k)
  if not above then return nil end
  for _, c in ipairs(rivals) do
    room[c] = room[c] - above[c]
  end
  local on = share(rivals, room, math.min(level - 1, 1), k)
  return on and fill(task, rivals, level, above, on, k)
end

---@param task hustings.Task
---@return number bound
---@return hustings.Change[]?
function algorithm1.run(task)
  return decision.manipulation(task, manipulate)
end

return algorithm1
