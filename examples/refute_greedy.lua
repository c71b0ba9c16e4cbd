-- Is a plausible greedy algorithm for bribery optimal? Let falsify look for a small counterexample.
local h = require "hustings"

local function place_of(name, ranking)
  for place, other in ipairs(ranking) do
    if other == name then return place end
  end
end

-- Until the target wins alone, bribe a voter who ranks it lowest to put it first.
local function greedy_cost(e, target)
  local cost = 0
  while #e:winners() > 1 or e:winners()[1] ~= target do
    local chosen, lowest = nil, 0
    for index, vote in e:votes() do
      local place = place_of(target, vote.ranking)
      if place > lowest then
        chosen, lowest = index, place
      end
    end
    local ranking = e:vote(chosen).ranking
    table.insert(ranking, 1, table.remove(ranking, lowest))
    e, cost = e:apply { { vote = chosen, count = 1, ranking = ranking } }, cost + 1
  end
  return cost
end

local e = h.falsify {
  generate = function(rng)
    return h.random { rule = "bucklin", voters = 9, candidates = 5, seed = rng:seed() }
  end,
  assume = function(e)
    return e:total_weight() > 0
  end,
  claim = function(e)
    local target = e:candidates()[1]
    return greedy_cost(e, target) == e:bribery({ elect = target }).cost
  end,
  trials = 1000,
  seed = 1,
}

local target = e:candidates()[1]
print(("\nThe greedy algorithm pays %d to elect %s."):format(greedy_cost(e, target), target))
print(e:bribery { elect = target })
