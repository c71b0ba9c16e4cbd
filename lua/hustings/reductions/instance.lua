-- `h.reduction`, the instances that it makes, and the shape of a built-in reduction's module.
local core = require "hustings.core"
local errors = require "hustings.support.errors"
local new_rng = require("hustings.random.rng").new
local rules = require "hustings.elections.rules"
local solver = require "hustings.attacks.solver"
local sorted_keys = require "hustings.support.sorted_keys"

require "hustings.methods" -- for a script that asks for a reduction alone

local instance = {}

---An attack on an election, as a proof builds it from a source.
---@class hustings.Construction
---@field election hustings.Election
---@field attack string|hustings.Solver
---@field options hustings.Options
---@field forward (fun(certificate: any): hustings.Change[])?
---@field backward (fun(changes: hustings.Change[]): any)?

---What a reduction needs of the problem that it starts from.
---@class hustings.From
---@field name string
---@field verify fun(source: any, certificate: any): boolean
---@field read (fun(source: any): any)? checks a source, and returns a copy

---@alias hustings.Build fun(source, rule, as_printed: boolean?): hustings.Construction

---@class hustings.Proof
---@field problem string
---@field where string its place in the preprint
---@field build hustings.Build
---@field repaired boolean? whether `as_printed` gives another construction

---@class hustings.SourceProblem: hustings.From
---@field proofs hustings.Proof[]
---@field solve fun(source: any): any gives a certificate, or nil
---@field random_options string[]
---@field sampler fun(options: table, answer: boolean, rng: hustings.Rng): fun(try: integer): any

---@class hustings.Instance
---@field election hustings.Election
---@field attack string|hustings.Solver
---@field options hustings.Options
---@field problem string
---@field theorem string?
---@field source any
local Instance = {}
local metatable = { __name = "hustings.instance", __index = Instance }

---@type table<hustings.Instance, { from: hustings.From, built: hustings.Construction }>
local origins = setmetatable({}, { __mode = "k" })

local MOST_TRIES = 2000

---@param self any
---@return hustings.From
---@return hustings.Construction
local function origin_of(self)
  local origin = origins[self]
    or errors.fail(
      "expected an instance, not %s; call methods as instance:method()",
      errors.show(self)
    )
  return origin.from, origin.built
end

---@param attack any
---@return hustings.Solver
local function solver_of(attack)
  if core.details(attack, "solver") then return attack end
  return solver.built_in[errors.choice(attack, "attack", sorted_keys(solver.built_in))]
end

---@param built hustings.Construction
---@param direction "forward"|"backward"
---@return function
local function map_of(built, direction)
  return built[direction] or errors.fail("this reduction's build gives no %s", direction)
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
  return solver_of(self.attack)(self.election, options)
end

---@param certificate any of the source
---@return hustings.Change[] # a successful attack
function Instance:forward(certificate)
  local from, built = origin_of(self)
  if certificate == nil or not from.verify(self.source, certificate) then
    errors.fail(
      "forward needs a certificate of this %s source, but %s is none",
      from.name,
      type(certificate) == "table" and "the given list" or errors.show(certificate)
    )
  end
  local changes = errors.typed(map_of(built, "forward")(certificate), "what forward gives", "table")
  local cost, fault = solver_of(self.attack):check(self.election, self.options, changes)
  if not cost then
    local proof = self.theorem or "forward"
    errors.fail("the certificate holds, but %s turns it into no attack: %s", proof, fault)
  end
  return changes
end

---@param attack hustings.Result|hustings.Change[]
---@return any certificate of the source; nil for a result that holds no attack
function Instance:backward(attack)
  local from, built = origin_of(self)
  local changes = errors.typed(attack, "what backward takes", "table")
  if attack.status then changes = attack.changes end
  if not changes then return nil end
  local cost, fault = solver_of(self.attack):check(self.election, self.options, changes)
  if not cost then errors.fail("backward needs a successful attack, but %s", fault) end
  local certificate = map_of(built, "backward")(changes)
  if certificate == nil or not from.verify(self.source, certificate) then
    local proof = self.theorem or "backward"
    errors.fail("the attack succeeds, but %s turns it into no certificate", proof)
  end
  return certificate
end

---@return string
function metatable:__tostring()
  local name = origin_of(self).name
  return ("%s reduced to %s%s"):format(
    name,
    self.problem,
    self.theorem and " by " .. self.theorem or ""
  )
end

for _, format in ipairs { "script", "markdown", "latex" } do
  ---@param self hustings.Instance
  ---@param options table?
  ---@return string
  Instance[format] = function(self, options)
    origin_of(self)
    return require("hustings.report." .. format).instance(self, options)
  end
end

---@param built any what a reduction's `build` gave
---@return hustings.Construction
local function checked(built)
  if type(built) ~= "table" or not core.details(built.election, "election") then
    errors.fail "build must return a table with an election, an attack and its options"
  end
  errors.options(built, "construction", { "election", "attack", "options", "forward", "backward" })
  errors.typed(built.options, "the options that build gives", "table")
  for _, direction in ipairs { "forward", "backward" } do
    if built[direction] ~= nil then errors.typed(built[direction], direction, "function") end
  end
  return built
end

---@class hustings.ReductionOptions
---@field from hustings.From
---@field build fun(source: any): hustings.Construction
---@field problem string? by default, the rule and the attack
---@field theorem string?

---@param options hustings.ReductionOptions
---@return fun(source: any): hustings.Instance
function instance.reduction(options)
  errors.options(options, "h.reduction", { "from", "build", "problem", "theorem" })
  local from = errors.typed(options.from, "from", "table")
  errors.typed(from.name, "from.name", "string")
  errors.typed(from.verify, "from.verify", "function")
  local build = errors.typed(options.build, "build", "function")
  local problem = options.problem and errors.typed(options.problem, "problem", "string")
  local theorem = options.theorem and errors.typed(options.theorem, "theorem", "string")
  return function(source)
    if from.read then source = from.read(source) end
    local built = checked(build(source))
    local attack = solver_of(built.attack).name:gsub("_", " ")
    local self = setmetatable({
      election = built.election,
      attack = built.attack,
      options = built.options,
      problem = problem or built.election:rule().name .. " " .. attack,
      theorem = theorem,
      source = source,
    }, metatable)
    origins[self] = { from = from, built = built }
    return self
  end
end

---@param from hustings.SourceProblem
---@return table # the public module
function instance.module(from)
  local module, proofs = { name = from.name, read = from.read, problems = {} }, {}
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
    return instance.reduction {
      from = module,
      problem = problem,
      theorem = proof.where
        .. (as_printed and " as printed" or proof.repaired and ", repaired" or ""),
      build = function(read)
        return proof.build(read, rules.built_in[problem:match "^%a+"], as_printed)
      end,
    }(source)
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
    local rng = new_rng(options.seed)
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
