-- Bucklin with a two-thirds majority. A new threshold keeps the fast solvers.
local h = require "hustings"

local two_thirds = h.rule {
  name = "two_thirds",
  base = "bucklin",
  threshold = function(total)
    return 2 * total // 3 + 1
  end,
}

-- Does the higher bar make the winner harder to unseat?
for _, rule in ipairs { h.bucklin, two_thirds } do
  local e = h.random {
    rule = rule,
    culture = "mallows",
    phi = 0.7,
    voters = 10000,
    candidates = 6,
    seed = 1,
  }
  local winner = e:winners()[1]
  print(e)
  print(("Defeating %s takes %d bribes.\n"):format(winner, e:bribery({ defeat = winner }).cost))
end
