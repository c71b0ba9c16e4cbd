-- A new attack in a few lines: persuade voters to cut their ballots short.
local h = require "hustings"

local truncation = h.attack {
  name = "truncation",
  moves = function(vote)
    local moves = {}
    for kept = 1, #vote.ranking - 1 do -- Each dropped candidate costs 1.
      local ranking = { table.unpack(vote.ranking, 1, kept) }
      table.insert(moves, { ranking = ranking, cost = #vote.ranking - kept })
    end
    return moves
  end,
}

local e = h.fallback [[
  4: Ash > Birch > Cedar
  3: Birch > Elm > Ash
  2: Cedar > Birch
  2: Elm > Cedar > Ash
]]
print(e, "\n")
print(truncation(e, { elect = "Ash" }), "\n")
print(truncation(e, { elect = "Elm" }))
