-- Where each NP-complete problem stops being practical: the sizes grow until one of three seeded
-- elections is not solved to optimality within the limit.
local h = require "hustings"
local measure = require "scripts.bench.measure"

local SECONDS, SEEDS = 10, 3
local VOTERS = { 100, 1000, 10000, 100000, 1000000 }
local CANDIDATES = { 10, 15, 20, 30, 50, 100, 200, 500 }

-- Rule, attack, goal, largest weight, largest price.
local CASES = {
  { "bucklin", "bribery", "elect", 1, 1 },
  { "fallback", "bribery", "elect", 1, 100 },
  { "bucklin", "bribery", "elect", 100, 100 },
  { "bucklin", "bribery", "defeat", 100, 100 },
  { "bucklin", "swap_bribery", "elect", 1, 1 },
  { "bucklin", "swap_bribery", "elect", 100, 20 },
  { "bucklin", "swap_bribery", "defeat", 1, 20 },
  { "bucklin", "shift_bribery", "elect", 100, 100 },
  { "fallback", "extension_bribery", "elect", 100, 100 },
  { "fallback", "support_bribery", "elect", 1, 100 },
}

---@param case table
---@param voters integer
---@param candidates integer
---@return number? seconds the slowest; nil if one was stopped
local function slowest(case, voters, candidates)
  local rule, attack, goal, weight, price = table.unpack(case)
  local worst = 0
  for seed = 1, SEEDS do
    local e = h.random {
      rule = rule,
      culture = "normalised_mallows",
      phi = 0.8,
      voters = voters,
      candidates = candidates,
      weights = { 1, weight },
      length = attack == "extension_bribery" and { 1, candidates // 2 } or nil,
      keep_ranking = attack == "support_bribery" or nil,
      seed = seed,
    }
    local rng = h.rng(seed)
    local options = {
      [goal] = goal == "elect" and e:candidates()[candidates // 2] or e:winners()[1],
      time_limit = SECONDS,
      progress = false,
    }
    options.price = price > 1
        and (attack ~= "swap_bribery" and measure.prices(e, price) or function()
          return rng(1, price)
        end)
      or nil
    local seconds, result = measure.seconds(function()
      return e[attack](e, options)
    end)
    if not result.optimal and result.status ~= "no" then return nil end
    worst = math.max(worst, seconds)
  end
  return worst
end

---@param sizes integer[]
---@param time fun(size: integer): number?
---@return string
local function climb(sizes, time)
  local reached = "none"
  for _, size in ipairs(sizes) do
    local seconds = time(size)
    if not seconds then return ("%s; not %d"):format(reached, size) end
    reached = ("%d in %.1f s"):format(size, seconds)
  end
  return reached
end

measure.heading(
  "Problem",
  "Weights to",
  "Prices to",
  "Voters, with 10 candidates",
  "Candidates, with 100 voters"
)
for _, case in ipairs(CASES) do
  measure.row(
    ("%s %s, %s"):format(case[1], case[2]:gsub("_", " "), case[3]),
    case[4],
    case[5],
    climb(VOTERS, function(voters)
      return slowest(case, voters, 10)
    end),
    climb(CANDIDATES, function(candidates)
      return slowest(case, 100, candidates)
    end)
  )
end
