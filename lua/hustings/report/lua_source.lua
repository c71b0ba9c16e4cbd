-- Writes a value as Lua source that gives it back, where `h` is the module. Names stay text.
local core = require "hustings.core"
local election = require "hustings.elections"
local notation = require "hustings.elections.notation"
local rules = require "hustings.elections.rules"
local sorted_keys = require "hustings.support.sorted_keys"
local text = require "hustings.support.text"

local lua_source = {}

local WIDTH, INDENT = 80, "  "

-- Lua compiles a table constructor in 255 registers. An open table takes two of them, and holds up
-- to 50 items of its list in others, so deep lists are written with their keys.
local MOST_DEPTH, MOST_ITEMS_HELD, ITEMS_HELD_BY_ONE = 60, 100, 50

local KEYWORDS = {}
for word in
  ([[and break do else elseif end false for function goto if in local nil not or repeat return
     then true until while]]):gmatch "%a+"
do
  KEYWORDS[word] = true
end

---@param word any
---@return boolean
local function is_identifier(word)
  return type(word) == "string" and word:find "^[A-Za-z_][A-Za-z0-9_]*$" and not KEYWORDS[word]
end

---@param value number
---@return string
local function number(value)
  if value == math.mininteger and math.type(value) == "integer" then return "math.mininteger" end
  if math.type(value) == "integer" then return tostring(value) end
  if value ~= value then return "0 / 0" end
  if math.abs(value) == math.huge then return value > 0 and "math.huge" or "-math.huge" end
  return text.float(value)
end

---What writing has met so far.
---@class hustings.Met
---@field open table<table, boolean> the enclosing tables
---@field variables table<string, string> the name of the rule or attack that each stands for
---@field lost string? the first thing that source cannot hold

---A rule or attack that a function defines cannot be written, so it goes by its name.
---@param name string
---@param met hustings.Met
---@return string
local function variable(name, met)
  local written = is_identifier(name) and name or ("_ENV[%s]"):format(text.quoted(name))
  met.variables[written] = name
  return written
end

---@param what string
---@param met hustings.Met
---@return string
local function lost(what, met)
  met.lost = met.lost or what
  return ("nil --[[%s]]"):format(what)
end

---Puts the items in braces: on one line if they fit, else one to a line, or several if short.
---@param items string[]
---@param indent string
---@return string
local function braced(items, indent)
  local length, longest = #indent, 0
  for _, item in ipairs(items) do
    length, longest = length + #item + 2, math.max(longest, item:find "\n" and WIDTH or #item)
  end
  if #items == 0 then return "{}" end
  if length <= WIDTH - 10 and longest < WIDTH then
    return "{ " .. table.concat(items, ", ") .. " }"
  end
  local lines = {}
  for _, item in ipairs(items) do
    local last = lines[#lines]
    if last and longest <= WIDTH // 4 and #last + #item < WIDTH then
      lines[#lines] = last .. " " .. item .. ","
    else
      lines[#lines + 1] = indent .. INDENT .. item .. ","
    end
  end
  return "{\n" .. table.concat(lines, "\n") .. "\n" .. indent .. "}"
end

---@param rule hustings.Rule
---@param indent string
---@param met hustings.Met
---@return string
local function rule_source(rule, indent, met)
  local _, details = rules.resolve(rule)
  if rules.built_in[rule.name] == rule then return "h." .. rule.name end
  if not details.fixed then return variable(rule.name, met) end
  local rounds = lua_source.of(details.rounds(math.maxinteger)):gsub("\n", "\n" .. indent .. INDENT)
  local name, ballots = text.quoted(rule.name), text.quoted(rule.ballots)
  return "h.rule "
    .. braced({ "name = " .. name, "ballots = " .. ballots, "rounds = " .. rounds }, indent)
end

---@param e hustings.Election
---@param indent string
---@param met hustings.Met
---@return string
local function election_source(e, indent, met)
  local names, votes, unordered = e:candidates(), {}, not election.rule_details(e).ranked
  for i, name in ipairs(names) do
    names[i] = text.quoted(name)
  end
  for i, vote in e:votes() do
    votes[i] = text.quoted(notation.vote(vote, unordered and (vote.approved or #vote.ranking) > 0))
  end
  return "h.election "
    .. braced({
      "rule = " .. rule_source(e:rule(), indent .. INDENT, met),
      "candidates = " .. braced(names, indent .. INDENT),
      "votes = " .. braced(votes, indent .. INDENT),
    }, indent)
end

---@param value any
---@param depth integer
---@param held integer list items that the enclosing tables hold in registers
---@param met hustings.Met
---@return string
local function write(value, depth, held, met)
  local kind, indent = type(value), INDENT:rep(depth)
  if kind == "string" then return text.quoted(value) end
  if kind == "number" then return number(value) end
  if kind == "nil" or kind == "boolean" then return tostring(value) end
  if kind == "userdata" then
    if core.details(value, "election") then return election_source(value, indent, met) end
    if core.details(value, "rule") then return rule_source(value, indent, met) end
    local attack = core.details(value, "solver")
    if attack then return attack.moves and variable(attack.name, met) or "h." .. attack.name end
  end
  if kind ~= "table" then return lost(kind, met) end
  if met.open[value] then return lost("cycle", met) end
  if depth == MOST_DEPTH then return lost("too deep", met) end

  met.open[value] = true
  local items, listed = {}, 0
  while held <= MOST_ITEMS_HELD and rawget(value, listed + 1) ~= nil do
    items[listed + 1] = write(value[listed + 1], depth + 1, held + listed % ITEMS_HELD_BY_ONE, met)
    listed = listed + 1
  end
  held = held + listed % ITEMS_HELD_BY_ONE
  for _, key in ipairs(sorted_keys(value)) do
    if math.type(key) ~= "integer" or key < 1 or key > listed then
      local name = is_identifier(key) and key or "[" .. write(key, depth + 1, held, met) .. "]"
      if name:find "^%[nil " then name = ("[{} --[[%s]]]"):format(type(key)) end
      items[#items + 1] = name .. " = " .. write(value[key], depth + 1, held, met)
    end
  end
  met.open[value] = nil
  return braced(items, indent)
end

---@param value any
---@return string expression
---@return hustings.Met # what the expression needs, or has lost
function lua_source.examined(value)
  local met = { open = {}, variables = {} }
  return write(value, 0, 0, met), met
end

---What source cannot hold, such as a function or a cycle, becomes `nil` with a comment.
---@param value any
---@return string expression
function lua_source.of(value)
  return (lua_source.examined(value))
end

return lua_source
