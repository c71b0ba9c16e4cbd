-- Charts an election before and after an attack.
-- Usage: hustings examples/chart.lua [chart.svg]
local h = require "hustings"

local e = h.fallback [[
  candidates: Alder, Birch, Cedar, Elm, Hazel
  31: Alder > Birch > Hazel
  12: Alder > Cedar
  22: Birch > Elm > Alder
  17: Cedar > Birch > Elm
  14: Elm > Hazel > Cedar
  16: Hazel > Elm > Birch
   9: Cedar > Alder > Elm
]]

local r = e:bribery { elect = "Elm" }
print(r:markdown())

if arg[1] then
  local title = ("Bribing %d of %d voters elects %s"):format(r.cost, e:voters(), r.target)
  local file = assert(io.open(arg[1], "w"))
  assert(file:write(r:svg { title = title }))
  assert(file:close())
end
