-- Planning a campaign: what would each of the four kinds of effort cost one candidate?
local h = require "hustings"

-- Voters rank everyone, and approve those before the bar.
local e = h.fallback [[
  9: Ash > Birch | Elm > Cedar
  7: Birch > Cedar > Elm | Ash
  6: Cedar > Ash > Elm | Birch
  5: Elm > Ash | Cedar > Birch
  4: Cedar | Elm > Birch > Ash
  3: Birch > Elm | Cedar > Ash
]]
print(e)
print()

local plans = {
  { "swap_bribery", "reorder approved candidates", price = 1 },
  { "shift_bribery", "argue for Elm alone", price = 1 },
  { "extension_bribery", "get Elm added to a ballot", price = 1 },
  -- Getting a voter to drop a candidate takes twice the effort of getting one added.
  {
    "support_bribery",
    "move approval lines",
    price = function(_, change)
      return change < 0 and -2 * change or change
    end,
  },
}

local best
for _, plan in ipairs(plans) do
  local r = h[plan[1]](e, { elect = "Elm", price = plan.price })
  print(("%-18s %-28s %s"):format(plan[1], plan[2], r.cost or "cannot succeed"))
  if r.cost and (not best or r.cost < best.cost) then best = r end
end
print("\nThe cheapest plan:\n" .. tostring(best))
