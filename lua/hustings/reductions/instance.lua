-- What the reductions share: the instance that `reduce` returns, and the shape of their modules.
local errors = require "hustings.errors"
local h = require "hustings"

local instance = {}

---An attack on an election, as a proof builds it from a source.
---@class hustings.Construction
---@field election hustings.Election
---@field attack string the name of the solver
---@field options hustings.Options
---@field forward fun(certificate: any): hustings.Change[]
---@field backward fun(changes: hustings.Change[]): any

---@alias hustings.Build fun(source, rule, as_printed: boolean?): hustings.Construction

---@class hustings.Proof
---@field problem string
---@field where string its place in the preprint
---@field build hustings.Build
---@field repaired boolean? whether `as_printed` gives another construction

---@class hustings.SourceProblem
---@field name string
---@field proofs hustings.Proof[]
---@field read fun(source: any): any checks a source, and returns a copy
---@field solve fun(source: any): any gives a certificate, or nil
---@field verify fun(source: any, certificate: table): boolean
---@field random_options string[]
---@field sampler fun(options: table, answer: boolean, rng: hustings.Rng): fun(try: integer): any

---@class hustings.Instance
---@field election hustings.Election
---@field attack string
---@field options hustings.Options
---@field problem string
---@field theorem string
---@field source any
local Instance = {}
local metatable = { __name = "hustings.instance", __index = Instance }

---@type table<hustings.Instance, { from: hustings.SourceProblem, built: hustings.Construction }>
local origins = setmetatable({}, { __mode = "k" })

local MOST_TRIES = 2000

---@param self any
---@return hustings.SourceProblem
---@return hustings.Construction
local function origin_of(self)
  local origin = origins[self]
    or errors.fail(
      "expected an instance, not %s; call methods as instance:method()",
      errors.show(self)
    )
  return origin.from, origin.built
end

---Puts the question to the ordinary solver, which learns nothing of the source.
---@param extra hustings.Options? `time_limit`, `method` and `progress`
---@return hustings.Result
function Instance:solve(extra)
  origin_of(self)
  local options = {}
  errors.options(extra or {}, "instance:solve", { "time_limit", "method", "progress" })
  for _, given in ipairs { self.options, extra } do
    for key, value in pairs(given) do
      options[key] = value
    end
  end
  return h[self.attack](self.election, options)
end

---@param certificate table of the source
---@return hustings.Change[] # a successful attack
function Instance:forward(certificate)
  local from, built = origin_of(self)
  if type(certificate) ~= "table" or not from.verify(self.source, certificate) then
    errors.fail(
      "forward needs a certificate of this %s source, but %s is none",
      from.name,
      type(certificate) == "table" and "the given list" or errors.show(certificate)
    )
  end
  return built.forward(certificate)
end

---@param attack hustings.Result|hustings.Change[]
---@return table? certificate of the source; nil for a result that holds no attack
function Instance:backward(attack)
  local from, built = origin_of(self)
  local changes = errors.typed(attack, "what backward takes", "table")
  if attack.status then changes = attack.changes end
  if not changes then return nil end
  local cost, fault = h[self.attack]:check(self.election, self.options, changes)
  if not cost then errors.fail("backward needs a successful attack, but %s", fault) end
  local certificate = built.backward(changes)
  if not from.verify(self.source, certificate) then
    errors.fail("the attack succeeds, but %s turns it into no certificate", self.theorem)
  end
  return certificate
end

---@return string
function metatable:__tostring()
  return ("%s reduced to %s by %s"):format(origin_of(self).name, self.problem, self.theorem)
end

local SCRIPT = [[
-- %s. The source:
-- %s
local h = require "hustings"

local e = %s

local result = e:%s %s
print(result)
return result
]]

---@return string # a scenario that needs nothing but Hustings
function Instance:script()
  local of = require("hustings.source").of
  return SCRIPT:format(
    metatable.__tostring(self),
    of(self.source):gsub("\n", "\n-- "),
    of(self.election),
    self.attack,
    of(self.options)
  )
end

---The votes among the first `last` in which some voter casts another ballot.
---@param e hustings.Election
---@param changes hustings.Change[]
---@param last integer
---@return integer[]
function instance.changed_votes(e, changes, last)
  local changed = {}
  for _, change in ipairs(changes) do
    local old = table.concat(e:vote(change.vote).ranking, " ")
    if change.vote <= last and change.count ~= 0 and table.concat(change.ranking, " ") ~= old then
      changed[#changed + 1] = change.vote
    end
  end
  return changed
end

---Lets a construction that was built on an equivalent source speak of the user's items or sets.
---@param built hustings.Construction
---@param origin table<integer, integer> the user's index for each of the equivalent source, if any
---@param forced integer[] what each certificate takes beyond the user's
---@return hustings.Construction
function instance.renumbered(built, origin, forced)
  local forward, backward, first_copy = built.forward, built.backward, {}
  for index, original in pairs(origin) do
    first_copy[original] = math.min(index, first_copy[original] or index)
  end
  ---@param indices integer[]
  ---@param map table<integer, integer>
  ---@param mapped integer[]
  ---@return integer[]
  local function add_mapped(indices, map, mapped)
    for _, index in ipairs(indices) do
      mapped[#mapped + 1] = map[index]
    end
    table.sort(mapped)
    return mapped
  end
  function built.forward(certificate)
    return forward(add_mapped(certificate, first_copy, { table.unpack(forced) }))
  end
  function built.backward(changes)
    return add_mapped(backward(changes), origin, {})
  end
  return built
end

---@param value any
---@param what string
---@param least integer
---@param most integer
---@return integer
function instance.size(value, what, least, most)
  local size = errors.integer(value, what, least)
  if size > most then errors.fail("%s exceeds the limit of %d", what, most) end
  return size
end

---@param list table
---@param last integer
---@return boolean # whether it lists distinct numbers from 1 to `last`
function instance.is_selection(list, last)
  local seen = {}
  for _, index in ipairs(list) do
    if type(index) ~= "number" or index % 1 ~= 0 or index < 1 or index > last or seen[index] then
      return false
    end
    seen[index] = true
  end
  return true
end

---Joins lists, and single names, into one ranking.
---@param ... string|string[]
---@return string[]
function instance.ranking(...)
  local ranking = {}
  for _, part in ipairs { ... } do
    if type(part) == "string" then part = { part } end
    table.move(part, 1, #part, #ranking + 1, ranking)
  end
  return ranking
end

---@param top string[]
---@param candidates string[]
---@return string[] # `top`, then the other candidates in their order
function instance.completed(top, candidates)
  local ranking, ranked = instance.ranking(top), {}
  for _, name in ipairs(top) do
    ranked[name] = true
  end
  for _, name in ipairs(candidates) do
    if not ranked[name] then ranking[#ranking + 1] = name end
  end
  return ranking
end

---@param from hustings.SourceProblem
---@return table # the public module
function instance.module(from)
  local module, proofs = { problems = {} }, {}
  for i, proof in ipairs(from.proofs) do
    module.problems[i], proofs[proof.problem] = proof.problem, proof
  end

  ---@param source any
  ---@param problem string
  ---@param options { as_printed: boolean? }?
  ---@return hustings.Instance
  function module.reduce(source, problem, options)
    local proof = proofs[errors.choice(problem, from.name .. " reduction", module.problems)]
    local as_printed = errors.options(options or {}, "reduce", { "as_printed" }).as_printed
    as_printed = errors.typed(as_printed or false, "as_printed", "boolean") and proof.repaired
    source = from.read(source)
    local built = proof.build(source, h[problem:match "^%a+"], as_printed)
    local self = setmetatable({
      election = built.election,
      attack = built.attack,
      options = built.options,
      problem = problem,
      theorem = proof.where
        .. (as_printed and " as printed" or proof.repaired and ", repaired" or ""),
      source = source,
    }, metatable)
    origins[self] = { from = from, built = built }
    return self
  end

  ---@param source any
  ---@return table? certificate
  function module.solve(source)
    return from.solve(from.read(source))
  end

  ---@param source any
  ---@param certificate any
  ---@return boolean
  function module.verify(source, certificate)
    source = from.read(source)
    return type(certificate) == "table" and from.verify(source, certificate)
  end

  ---@param options table? sizes, `answer` (by default a coin decides) and `seed`
  ---@return any source
  function module.random(options)
    local owner = from.name .. ".random"
    options =
      errors.options(options or {}, owner, { "answer", "seed", table.unpack(from.random_options) })
    local rng = h.rng(options.seed)
    local answer = rng:integer(0, 1) == 1
    if options.answer ~= nil then answer = errors.typed(options.answer, "answer", "boolean") end
    local sample = from.sampler(options, answer, rng)
    for try = 1, MOST_TRIES do
      local source = sample(try)
      if source then return source end
    end
    errors.fail(
      "%s found no %s source of these sizes; try larger ones",
      owner,
      answer and "yes" or "non-trivial no"
    )
  end

  return module
end

return instance
