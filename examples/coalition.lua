-- Manipulation under Bucklin: new voters must rank everyone, so they also help their rivals.
local h = require "hustings"

local e = h.bucklin [[
  c > p > d > b  [weight = 12]
  c > d > p > b  [weight = 5]
  b > d > p > c  [weight = 17]
]]
print(e)
print()

-- Both coalitions weigh 12, and may give b and c 6 second places each. Only one splits evenly.
print(e:manipulation { elect = "p", manipulators = { 4, 3, 3, 2 } })
print()
print(e:manipulation { elect = "p", manipulators = { 5, 5, 2 } })
print()

-- Under fallback they approve p alone, so only their total weight matters.
print(e:with({ rule = "fallback" }):manipulation { elect = "p", manipulators = { 5, 5, 2 } })
print()

-- Without `manipulators`, the answer is the smallest coalition of ordinary voters.
print(e:manipulation { elect = "p" })
