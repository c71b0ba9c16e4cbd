-- Hard instances from all fifteen reductions, decided by the election solvers.
local measure = require "scripts.bench.measure"

local SEEDS = 3
local SOURCES = {
  { "partition", "40 items of 40 bits", { items = 40, max = 1 << 40 } },
  { "x3c", "30 elements, 40 sets", { elements = 30, sets = 40 } },
  { "single_vote_swap", "20 candidates", { candidates = 20 } },
}

measure.heading("Source", "Problem", "Slowest yes, s", "Slowest no, s")
for _, source in ipairs(SOURCES) do
  local name, description, size = table.unpack(source)
  local reduction = require("hustings.reductions." .. name)
  for _, problem in ipairs(reduction.problems) do
    local slowest = { yes = 0, no = 0 }
    for trial = 1, 2 * SEEDS do
      size.seed, size.answer = trial, trial <= SEEDS
      local instance = reduction.reduce(reduction.random(size), problem)
      local seconds, result = measure.seconds(function()
        return instance:solve { time_limit = 60, progress = false }
      end)
      assert(result.status == (size.answer and "yes" or "no"), problem .. " gave " .. result.status)
      slowest[result.status] = math.max(slowest[result.status], seconds)
    end
    measure.row(name .. ", " .. description, problem, slowest.yes, slowest.no)
  end
end
