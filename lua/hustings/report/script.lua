-- A reduction's instance as a scenario script.
local errors = require "hustings.support.errors"
local prices = require "hustings.report.prices"
local question = require "hustings.report.question"
local sorted_keys = require "hustings.support.sorted_keys"
local lua_source = require "hustings.report.lua_source"
local text = require "hustings.support.text"

local script = {}

local SCRIPT = [[
-- %s. The source:
-- %s
local h = require "hustings"
%s
local e = %s

local result = %s
print(result)
return result
]]

---Source cannot hold a function, but it can hold all of its values that apply.
---@param q hustings.Question
---@return table
local function tabulated(q)
  local all = {}
  for owner, entries in pairs((prices.asked(q))) do
    for _, entry in ipairs(entries) do
      local holder, key = all, owner
      for _, deeper in ipairs(entry) do
        holder[key] = holder[key] or {}
        holder, key = holder[key], deeper
      end
      holder[key] = entry.price
    end
  end
  return all
end

---@param instance hustings.Instance
---@return string # a scenario that needs nothing but Hustings, and any rule or attack of the user's
function script.instance(instance)
  local q, options, guards = question.of_instance(instance), {}, {}
  for key, value in pairs(q.options) do
    options[key] = key ~= "progress" and value or nil
  end
  if q.attack and type(options.price) == "function" then options.price = tabulated(q) end
  ---@param value any
  ---@return string
  local function written(value)
    local expression, met = lua_source.examined(value)
    if met.lost then errors.fail("a script cannot hold these options (%s)", met.lost) end
    for _, variable in ipairs(sorted_keys(met.variables)) do
      -- Without its rule, the election would quietly be held under the default one.
      local advice = ("define %s above this line"):format(met.variables[variable])
      local guard = ("assert(%s, %s)\n"):format(variable, text.quoted(advice))
      guards[#guards + 1], guards[guard] = not guards[guard] and guard or nil, true
    end
    return expression
  end
  local e = written(q.original)
  local call = q.attack and ("e:%s %s"):format(q.attack.name, written(options))
    or ("%s(e, %s)"):format(written(instance.attack), written(options))
  local comment = lua_source.of(instance.source):gsub("\n", "\n-- ")
  return SCRIPT:format(text.printable(tostring(instance)), comment, table.concat(guards), e, call)
end

return script
