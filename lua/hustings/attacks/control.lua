-- Control as scripts see it: what is on offer, changes that pick from it, and the elections that
-- follow. The core sees whatever is offered as votes; a candidate is one vote with that one name.
local Builder = require "hustings.elections.builder"
local core = require "hustings.core"
local election = require "hustings.elections"
local errors = require "hustings.support.errors"
local picks_candidates = require("hustings.attacks.definitions").picks_candidates

local control = {}

---@param e hustings.Election
---@param pool any
---@return hustings.Election # with the candidates and the rule of `e`
function control.read_pool(e, pool)
  local details, other = election.details(e), core.details(pool, "election")
  local builder = Builder.over(details)
  ---@param format string
  ---@param ... any
  function builder.fail(format, ...)
    errors.fail("pool: " .. format, ...)
  end
  if not other then
    builder:add_votes(pool)
    return builder:finish(details.rule)
  end
  for _, name in ipairs(other.names) do
    if not details.numbers[name] then
      builder.fail(
        "%s is no candidate of the election%s",
        errors.show(name),
        errors.suggestion(name, details.names)
      )
    end
  end
  if election.rule_details(e).ranked and not election.rule_details(pool).ranked then
    builder.fail("its ballots are sets, but rule %s needs them ranked", e:rule().name)
  end
  builder:append(other)
  return builder:finish(details.rule)
end

---@param task hustings.Task
---@return string[] # those who may be picked
local function candidates_on_offer(task)
  local names, e, spoilers = {}, task.election, task.options.spoilers
  if task.attack.subject == "candidates" then
    for _, name in ipairs(e:candidates()) do
      if name ~= task.target or task.attack.splits then names[#names + 1] = name end
    end
    return names
  end
  if spoilers == nil then
    errors.fail("%s needs spoilers: a list of candidates", task.attack.name)
  end
  local listed = {}
  for i, name in ipairs(errors.list(spoilers, "spoilers")) do
    election.number_of(e, name)
    if name == task.target then
      errors.fail(
        "spoilers: %s is the target, who always stands and is no spoiler",
        errors.show(name)
      )
    elseif listed[name] then
      errors.fail("spoilers: %s is listed twice", errors.show(name))
    end
    names[i], listed[name] = name, true
  end
  return names
end

---@param price any by name
---@param names string[]
---@return any # by place in `names`
local function prices_in_order(price, names)
  if type(price) ~= "table" and type(price) ~= "function" then return price end
  local list = {}
  for i, name in ipairs(names) do
    local what = (type(price) == "table" and "price[%s]" or "price(%s)"):format(errors.show(name))
    if type(price) == "table" then
      list[i] = price[name]
    else
      list[i] = price(name)
    end
    if list[i] == nil then
      errors.fail("%s is missing; each candidate who may be picked needs a price, by name", what)
    end
    if list[i] ~= math.huge then errors.integer(list[i], what) end
  end
  return list
end

---Sets `task.offered`, and adds what the core must know to the question.
---@param task hustings.Task
---@param question table
function control.prepare(task, question)
  local attack, options, e = task.attack, task.options, task.election
  if attack.subject == "pool" then
    if options.pool == nil then
      errors.fail("%s needs a pool: a list of votes, or an election", attack.name)
    end
    task.offered = control.read_pool(e, options.pool)
  elseif picks_candidates(attack) then
    local builder, names = Builder.over(election.details(e)), candidates_on_offer(task)
    for _, name in ipairs(names) do
      builder:add_table({ ranking = { name } }, "candidates")
    end
    task.offered, question.price = builder:finish "fallback", prices_in_order(options.price, names)
  end
  question.offered = task.offered
  if not attack.splits then return end
  if options.ties == nil then
    errors.fail(
      '%s needs ties: "eliminate" lets only a sole winner go on, and "promote" every winner',
      attack.name
    )
  end
  question.price = 0
  question.promote = errors.choice(options.ties, "value of ties", { "eliminate", "promote" })
    == "promote"
  question.runoff = options.runoff ~= nil and errors.typed(options.runoff, "runoff", "boolean")
end

---@param task hustings.Task
---@param changes hustings.Change[]
---@return userdata? witness
---@return string? fault
function control.pack(task, changes)
  local offered, by_name, full = task.offered, picks_candidates(task.attack), {}
  local vote_of = {}
  for index = 1, by_name and #offered or 0 do
    vote_of[offered:vote(index).ranking[1]] = index
  end
  for i, change in ipairs(errors.list(changes, "changes")) do
    local place = "change " .. i
    errors.options(change, place, by_name and { "candidate" } or { "vote", "count" })
    full[i] = { vote = change.vote, count = change.count, ranking = {}, weight = 0 }
    if by_name then
      election.number_of(offered, change.candidate)
      full[i].vote, vote_of[change.candidate] = vote_of[change.candidate], nil
      if not full[i].vote then
        return nil, ("%s: %s may not be picked, or is picked twice"):format(place, change.candidate)
      end
    elseif
      errors.integer(change.vote, place .. ": vote", 1) <= #offered
      and task.attack.subject == "pool"
    then
      full[i].ranking, full[i].weight = election.ballot_of(offered, change.vote), nil
    end
  end
  return election.pack(offered, full)
end

---@param task hustings.Task
---@param witness userdata
---@return hustings.Change[]
function control.changes(task, witness)
  local changes = core.changes(task.offered, witness)
  for i, change in ipairs(changes) do
    changes[i] = picks_candidates(task.attack)
        and { candidate = task.offered:vote(change.vote).ranking[1] }
      or { vote = change.vote, count = change.count }
  end
  return changes
end

---The election with other voters: those picked, or the others; and for a pool, the old ones too.
---@param task hustings.Task
---@param witness userdata
---@param picked boolean
---@return hustings.Election
local function with_voters(task, witness, picked)
  local details, offered, counts = election.details(task.election), task.offered, {}
  for _, change in ipairs(core.changes(offered, witness)) do
    counts[change.vote] = (counts[change.vote] or 0) + change.count
  end
  for index = 1, picked and 0 or #offered do
    local left = offered:vote(index).count - (counts[index] or 0)
    counts[index] = left > 0 and left or nil
  end
  local builder = Builder.over(details)
  if offered ~= task.election then builder:append(details) end
  builder:append(election.details(offered), counts)
  return builder:finish(details.rule)
end

---@param e hustings.Election
---@param names string[]
---@return hustings.Election?
local function among(e, names)
  return names[1] and e:with { candidates = names }
end

---The election after the changes, or among those who stand; nil if nobody does.
---@param task hustings.Task
---@param witness userdata
---@param standing integer[]?
---@return hustings.Election?
function control.after(task, witness, standing)
  if not standing then return with_voters(task, witness, task.attack.subject == "pool") end
  local names, all = {}, election.details(task.election).names
  for i, number in ipairs(standing) do
    names[i] = all[number]
  end
  return among(task.election, names)
end

---@class hustings.Part
---@field election hustings.Election? absent where nobody stands, or no vote is held
---@field winners string[]
---@field survivors string[] who go on to the final

---@param task hustings.Task
---@param witness userdata
---@return hustings.Part[]
function control.parts(task, witness)
  ---@param e hustings.Election?
  ---@return hustings.Part
  local function part(e)
    local winners = e and e:winners() or {}
    local go_on = (#winners == 1 or task.case.promote) and #winners or 0
    return { election = e, winners = winners, survivors = table.move(winners, 1, go_on, 1, {}) }
  end
  if not picks_candidates(task.attack) then
    return { part(with_voters(task, witness, true)), part(with_voters(task, witness, false)) }
  end
  local e, picked, first, second = task.election, {}, {}, {}
  for _, change in ipairs(control.changes(task, witness)) do
    picked[change.candidate] = true
  end
  for _, name in ipairs(e:candidates()) do
    table.insert(picked[name] and first or second, name)
  end
  local unopposed = not task.case.runoff and { winners = {}, survivors = second }
  return { part(among(e, first)), unopposed or part(among(e, second)) }
end

return control
