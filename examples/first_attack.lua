-- A first scenario: who wins, and how cheaply can that be changed?
local h = require "hustings"

local e = h.bucklin [[
  4: Ash > Birch > Cedar > Elm
  3: Birch > Elm > Ash > Cedar
  2: Cedar > Birch > Elm > Ash
  2: Elm > Cedar > Birch > Ash
]]
print(e)
print()

-- Bribing one voter of each vote costs 5, 3, 1 and 2.
print(e:bribery { elect = "Elm", price = { 5, 3, 1, 2 } })
