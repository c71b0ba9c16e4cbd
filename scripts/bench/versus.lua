-- `auto` beside the direct integer program, on seeded Mallows elections.
local h = require "hustings"
local measure = require "scripts.bench.measure"

local MIP_SECONDS = 20

-- Rule, attack, goal, voters, candidates, largest weight, largest price.
local CASES = {
  { "bucklin", "bribery", "defeat", 2000, 10, 1, 1 },
  { "fallback", "bribery", "defeat", 2000, 10, 100, 1 },
  { "bucklin", "bribery", "defeat", 1000, 8, 100, 100 },
  { "bucklin", "bribery", "elect", 2000, 12, 1, 1 },
  { "fallback", "bribery", "elect", 2000, 12, 1, 100 },
  { "bucklin", "bribery", "elect", 300, 8, 100, 100 },
  { "bucklin", "swap_bribery", "elect", 40, 6, 1, 20 },
  { "fallback", "swap_bribery", "defeat", 60, 6, 100, 20 },
  { "bucklin", "shift_bribery", "elect", 1000, 10, 1, 100 },
  { "bucklin", "shift_bribery", "elect", 1000, 10, 100, 100 },
  { "fallback", "extension_bribery", "elect", 2000, 10, 1, 100 },
  { "fallback", "extension_bribery", "defeat", 1000, 10, 100, 100 },
  { "fallback", "support_bribery", "elect", 500, 8, 1, 100 },
}

measure.heading("Problem", "Voters", "Candidates", "Cost", "auto, ms", "mip, ms", "Ratio")
local log_sum = 0
for seed, case in ipairs(CASES) do
  local rule, attack, goal, voters, candidates, weight, price = table.unpack(case)
  local e = h.random {
    rule = rule,
    culture = "mallows",
    phi = 0.9,
    voters = voters,
    candidates = candidates,
    weights = { 1, weight },
    length = attack == "extension_bribery" and { 1, candidates // 2 } or nil,
    keep_ranking = attack == "support_bribery" or nil,
    seed = seed,
  }
  local options = {
    [goal] = goal == "elect" and e:candidates()[candidates // 2 + 1] or e:winners()[1],
    price = price > 1 and measure.prices(e, price, attack == "swap_bribery") or nil,
    time_limit = MIP_SECONDS,
    progress = false,
  }
  ---@return hustings.Result
  local function solve()
    return e[attack](e, options)
  end
  local fast, result = measure.seconds(solve, 3)
  options.method = "mip"
  local slow, direct = measure.seconds(solve)
  local finished = direct.optimal or direct.status == "no"
  assert(not finished or direct.cost == result.cost, "the methods disagree on " .. result.problem)
  log_sum = log_sum + math.log(slow / fast)
  measure.row(
    result.problem,
    voters,
    candidates,
    result.cost or result.status,
    fast * 1000,
    finished and slow * 1000 or "stopped",
    slow / fast
  )
end
print(("\nGeometric mean of the ratios: %.0f"):format(math.exp(log_sum / #CASES)))
