-- Hustings: attacks on elections. This module gathers the public interface.
local deferred = require "hustings.support.deferred"
local election = require "hustings.elections"
local rules = require "hustings.elections.rules"
local solver = require "hustings.attacks.solver"

require "hustings.methods"

local hustings = {
  version = "1.0.0",
  election = election.new,
  rule = rules.define,
  attack = solver.define,

  read = deferred("formats", "read"),

  random = deferred("random", "election"),
  rng = deferred("random.rng", "new"),

  reduction = deferred("reductions.instance", "reduction"),
  falsify = deferred("falsify", "falsify"),
  falsify_reduction = deferred("falsify", "reduction"),
  problems = deferred("attacks.problems", "list"),
}

for name, rule in pairs(rules.built_in) do
  hustings[name] = rule
end
for name, attack in pairs(solver.built_in) do
  hustings[name] = attack
end

return hustings
