-- Gives elections and results the methods that other folders provide. Each public module loads it.
local core = require "hustings.core"
local deferred = require "hustings.support.deferred"
local election = require "hustings.elections"
local result = require "hustings.attacks.result"
local solver = require "hustings.attacks.solver"

for name, attack in pairs(solver.built_in) do
  election.methods[name] = attack
end

election.methods.write = deferred("formats.writing", "write")
election.methods.notes = deferred("formats.notes", "of")

for _, format in ipairs { "markdown", "latex", "json", "svg" } do
  election.methods[format] = deferred("report." .. format, "election")
  result.methods[format] = deferred("report." .. format, "result")
end

core.election_type.__tostring = deferred("report.plain", "election")
result.metatable.__tostring = deferred("report.plain", "result")
