-- A new rule in a few lines: Borda's. It gets every attack, by exhaustive search.
local h = require "hustings"

local borda = h.rule {
  name = "borda",
  ballots = "complete",
  winners = function(e)
    local names, best, winners = e:candidates(), -1, {}
    for _, name in ipairs(names) do
      local points = 0
      for level = 1, #names - 1 do -- A point for each level on which a ballot counts.
        points = points + e:score(name, level)
      end
      if points > best then
        best, winners = points, {}
      end
      if points == best then table.insert(winners, name) end
    end
    return winners
  end,
}

local e = borda [[
  4: Ash > Birch > Cedar > Elm
  3: Birch > Elm > Ash > Cedar
  2: Cedar > Birch > Elm > Ash
]]
print(e:bribery { elect = "Cedar", time_limit = 10 })

print()
for _, rule in ipairs { borda, h.bucklin } do
  local result = e:with({ rule = rule }):shift_bribery { elect = "Ash", time_limit = 10 }
  print(("Under %s, electing Ash takes %d shifts."):format(rule.name, result.cost))
end
