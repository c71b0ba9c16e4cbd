-- Tests a reduction before trusting it. In the July 2013 preprint, Theorem 4.3 reduces exact cover
-- to fallback bribery. The theorem is true, but its construction needs a repair; falsify finds out.
local h = require "hustings"
local x3c = require "hustings.reductions.x3c"

---@param as_printed boolean
---@return hustings.X3C? # a source whose answer the construction does not keep
local function counterexample(as_printed)
  return h.falsify_reduction {
    from = x3c,
    reduce = function(source)
      return x3c.reduce(source, "fallback-CUB", { as_printed = as_printed })
    end,
    trials = 200,
    seed = 1,
  }
end

print "The construction as printed:\n"
local source = assert(counterexample(true))
assert(not x3c.solve(source))
print "\nThese sets have no exact cover. Yet one bribe takes a point from many elements at once:\n"
print(x3c.reduce(source, "fallback-CUB", { as_printed = true }):solve())

print "\nThe repaired construction, in which those voters approve one element each:\n"
print(x3c.reduce(source, "fallback-CUB"):solve())
assert(not counterexample(false))
print "\nIt keeps the answer of 200 random sources."
