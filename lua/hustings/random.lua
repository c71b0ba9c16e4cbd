-- Seeded random numbers and random elections, the same on every platform.
local Builder = require "hustings.builder"
local errors = require "hustings.errors"
local rules = require "hustings.rules"
local sampling = require "hustings.core.random"
local text = require "hustings.text"

local random = {}

local LIMITS = { voters = 100000000, candidates = 100000, ["voters times candidates"] = 1000000000 }

---@class hustings.Rng: userdata
---@field integer fun(self: hustings.Rng, low: integer, high: integer?): integer
---@field float fun(self: hustings.Rng): number at least 0 and below 1
---@overload fun(low: integer?, high: integer?): number
local Rng = { integer = sampling.integer, float = sampling.float }

---@generic T
---@param list T[]
---@return T
function Rng:pick(list)
  if #errors.typed(list, "what rng:pick picks from", "table") == 0 then
    errors.fail "rng:pick cannot pick from an empty list"
  end
  return list[sampling.integer(self, #list)]
end

---@generic T
---@param list T[] is shuffled in place
---@return T[] list
function Rng:shuffle(list)
  for i = #errors.typed(list, "what rng:shuffle shuffles", "table"), 2, -1 do
    local j = sampling.integer(self, i)
    list[i], list[j] = list[j], list[i]
  end
  return list
end

---A fresh seed, of at most 15 digits so that any JSON reader or spreadsheet keeps it.
---@return integer
function Rng:seed()
  return sampling.integer(self, 0, 999999999999999)
end

sampling.generator_type.__index = Rng

---@param low integer?
---@param high integer?
---@return number # as from math.random
function sampling.generator_type:__call(low, high)
  if low == nil and high == nil then return sampling.float(self) end
  if low == 0 and high == nil then
    return sampling.integer(self, math.mininteger, math.maxinteger)
  end
  return sampling.integer(self, low, high)
end

---@param seed any
---@return integer
local function read_seed(seed)
  if seed == nil then return math.random(0) end
  return type(seed) == "number" and math.tointeger(seed)
    or errors.fail("seed must be an integer, not %s", errors.show(seed))
end

---@param seed integer? by default one from math.random
---@return hustings.Rng
function random.rng(seed)
  return sampling.generator(read_seed(seed))
end

---@param value any
---@param what string
---@param least number
---@param most number
---@return number
local function number_within(value, what, least, most)
  if type(value) == "number" and value >= least and value <= most then return value end
  errors.fail("%s must be a number from %g to %g, not %s", what, least, most, errors.show(value))
end

---The phi at which a ranking is on average `share` times as many swaps from the centre as under
---the impartial culture.
---@param share number
---@param candidates integer
---@return number
local function denormalise(share, candidates)
  if share == 0 or share == 1 then return share end
  local low, high = 0, 1
  for _ = 1, 50 do
    local phi, power, mass, moment, swaps = (low + high) / 2, 1, 0, 0, 0
    for passed = 0, candidates - 1 do
      mass, moment, power = mass + power, moment + passed * power, power * phi
      swaps = swaps + moment / mass
    end
    if swaps < share * candidates * (candidates - 1) / 4 then
      low = phi
    else
      high = phi
    end
  end
  return low
end

---@param strengths any a list, or a table by name
---@param names string[]
---@return number[]
local function read_strengths(strengths, names)
  local list, given = {}, 0
  for _ in pairs(errors.typed(strengths, "strengths", "table")) do
    given = given + 1
  end
  if given ~= #names then
    errors.fail("strengths has %d entries for %s", given, text.count(#names, "candidate"))
  end
  for i, name in ipairs(names) do
    list[i] =
      number_within(strengths[i] or strengths[name], "the strength of " .. name, 1e-300, 1e300)
  end
  return list
end

---@class hustings.Culture
---@field name string
---@field option string? the one option that is its own
---@field default any for the option; without one it must be given
---@field plan fun(value: any, names: string[]): table what the sampler in C needs

---@type hustings.Culture[]
local CULTURES = {
  {
    name = "impartial",
    plan = function()
      return { sampler = "urn", parameter = 0 }
    end,
  },
  {
    name = "impartial_anonymous",
    plan = function(_, names)
      local contagion = 1
      for i = 2, #names do
        contagion = contagion / i
      end
      return { sampler = "urn", parameter = contagion }
    end,
  },
  {
    name = "mallows",
    option = "phi",
    plan = function(phi)
      return { sampler = "mallows", parameter = number_within(phi, "phi", 0, 1) }
    end,
  },
  {
    name = "normalised_mallows",
    option = "phi",
    plan = function(phi, names)
      return {
        sampler = "mallows",
        parameter = denormalise(number_within(phi, "phi", 0, 1), #names),
      }
    end,
  },
  {
    name = "urn",
    option = "alpha",
    plan = function(alpha)
      return { sampler = "urn", parameter = number_within(alpha, "alpha", 0, 1e100) }
    end,
  },
  {
    name = "plackett_luce",
    option = "strengths",
    plan = function(strengths, names)
      return { sampler = "plackett_luce", strengths = read_strengths(strengths, names) }
    end,
  },
  {
    name = "euclidean",
    option = "dimensions",
    default = 2,
    plan = function(dimensions)
      number_within(dimensions, "dimensions", 1, sampling.dimension_limit)
      return { sampler = "euclidean", dimensions = errors.integer(dimensions, "dimensions", 1) }
    end,
  },
  {
    name = "single_peaked",
    option = "model",
    default = "walsh",
    plan = function(model)
      return { sampler = errors.choice(model, "single-peaked model", { "walsh", "conitzer" }) }
    end,
  },
}

local OPTIONS =
  { "rule", "culture", "voters", "candidates", "seed", "length", "weights", "keep_ranking" }

---@type string[]
random.cultures = {}
for i, culture in ipairs(CULTURES) do
  random.cultures[i], CULTURES[culture.name] = culture.name, culture
  OPTIONS[#OPTIONS + 1] = culture.option
end
CULTURES.normalized_mallows = CULTURES.normalised_mallows

---@param options table
---@param names string[]
---@return table
local function plan_culture(options, names)
  local name = options.culture == nil and "impartial" or options.culture
  local culture = type(name) == "string" and CULTURES[name]
    or errors.unknown("culture", name, random.cultures)
  for _, other in ipairs(CULTURES) do
    if other.option ~= culture.option and options[other.option] ~= nil then
      errors.fail("%s goes with culture %s, not with %s", other.option, other.name, name)
    end
  end
  local value = options[culture.option]
  if value == nil then value = culture.default end
  if value == nil and culture.option then
    errors.fail("culture %s needs %s", name, culture.option)
  end
  return culture.plan(value, names)
end

---@param range any a number, or `{ low, high }`
---@param what string
---@return integer low
---@return integer high
local function read_range(range, what)
  if type(range) ~= "table" then range = { range, range } end
  if #errors.list(range, what) ~= 2 then
    errors.fail("%s must be a number or { low, high }", what)
  end
  local low, high = errors.integer(range[1], what), errors.integer(range[2], what)
  if low > high then
    errors.fail("%s runs from %d down to %d; put the low end first", what, low, high)
  end
  return low, high
end

---@param size integer
---@param what string
---@return integer size
local function within_limit(size, what)
  if size <= LIMITS[what] then return size end
  errors.fail(
    "h.random: %s is %s, over the limit of %s",
    what,
    text.number(size),
    text.number(LIMITS[what])
  )
end

---@param candidates any
---@return string[]
local function read_candidates(candidates)
  local listed, names = type(candidates) == "table", {}
  local size = listed and #errors.list(candidates, "candidates") or candidates
  for i = 1, within_limit(errors.integer(size, "the number of candidates", 1), "candidates") do
    names[i] = listed and candidates[i] or "c" .. i
  end
  return names
end

---@class hustings.RandomOptions
---@field voters integer
---@field candidates integer|string[] in the order of Mallows's centre and the single-peaked axis
---@field rule (hustings.Rule|string)? Bucklin by default, or fallback if `length` is given
---@field culture string?
---@field seed integer?
---@field length (integer|integer[])? how many each voter approves
---@field weights (integer|integer[])?
---@field keep_ranking boolean? keep each ranking beyond the approval line
---@field phi number?
---@field alpha number?
---@field strengths (number[]|table<string, number>)?
---@field dimensions integer?
---@field model ("walsh"|"conitzer")?

---@param options hustings.RandomOptions
---@return hustings.Election
function random.election(options)
  errors.options(options, "h.random", OPTIONS)
  local rule, details = rules.resolve(options.rule or options.length and "fallback" or "bucklin")
  local voters = within_limit(errors.integer(options.voters, "voters"), "voters")
  local builder = Builder.new()
  builder:declare(read_candidates(options.candidates), "candidates")
  local size = #builder.names
  within_limit(voters * size, "voters times candidates")
  local plan = plan_culture(options, builder.names)
  plan.voters, plan.candidates, plan.dimensions = voters, size, plan.dimensions or 1
  plan.shortest, plan.longest =
    read_range(options.length or details.complete and size or { 1, size }, "length")
  if plan.longest > size then
    errors.fail("length is %d, with only %s", plan.longest, text.count(size, "candidate"))
  elseif details.complete and plan.shortest < size then
    errors.fail("rule %s needs complete rankings; fallback takes a shorter length", details.name)
  end
  plan.lightest, plan.heaviest = read_range(options.weights or 1, "weights")
  plan.keep_ranking = errors.typed(options.keep_ranking or false, "keep_ranking", "boolean")
  plan.seed = read_seed(options.seed)
  builder.ballots = sampling.ballots(plan)
  return builder:finish(rule)
end

return random
