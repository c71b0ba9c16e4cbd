-- `auto` beside the direct integer program, on seeded Mallows elections.
local h = require "hustings"
local measure = require "scripts.bench.measure"

local MIP_SECONDS = 20

-- Rule, attack, goal, largest weight, largest price, voters, candidates.
local CASES = {
  { "bucklin", "bribery", "defeat", 1, 1, 2000, 10 },
  { "fallback", "bribery", "defeat", 100, 1, 2000, 10 },
  { "bucklin", "bribery", "defeat", 100, 100, 1000, 8 },
  { "bucklin", "bribery", "elect", 1, 1, 2000, 12 },
  { "fallback", "bribery", "elect", 1, 100, 2000, 12 },
  { "bucklin", "bribery", "elect", 100, 100, 300, 8 },
  { "bucklin", "swap_bribery", "elect", 1, 20, 40, 6 },
  { "fallback", "swap_bribery", "defeat", 100, 20, 60, 6 },
  { "bucklin", "shift_bribery", "elect", 1, 100, 1000, 10 },
  { "bucklin", "shift_bribery", "elect", 100, 100, 1000, 10 },
  { "fallback", "extension_bribery", "elect", 1, 100, 2000, 10 },
  { "fallback", "extension_bribery", "defeat", 100, 100, 1000, 10 },
  { "fallback", "support_bribery", "elect", 1, 100, 500, 8 },
}

measure.heading("Problem", "Voters", "Candidates", "Cost", "auto, ms", "mip, ms", "Ratio")
local log_sum = 0
for seed, case in ipairs(CASES) do
  local voters, candidates = case[6], case[7]
  local e, options = measure.question(case, voters, candidates, seed)
  options.time_limit = MIP_SECONDS
  ---@return hustings.Result
  local function solve()
    return h[case[2]](e, options)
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
