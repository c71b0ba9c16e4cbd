-- Auditing a result: the margin of victory, and how far each loser is from winning.
-- Give it a ballot file, or it samples an election.
local h = require "hustings"

local e = arg[1] and h.read(arg[1])
  or h.random {
    rule = "fallback",
    culture = "mallows",
    phi = 0.9,
    voters = 5000,
    candidates = 6,
    seed = 1,
  }
print(e)
print()

local winner = e:winners()[1]
local margin = e:bribery { defeat = winner }
if margin.status == "yes" then
  print(("%d changed ballots defeat %s."):format(margin.cost, winner))
end

for _, name in ipairs(e:candidates()) do
  local r = e:bribery { elect = name, time_limit = 10 }
  print(("%8d%s elect %s"):format(r.cost, r.optimal and "" or " or fewer", name))
end
