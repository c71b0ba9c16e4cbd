-- hustings generate: a random election.
local ballot_files = require "hustings.cli.ballot_files"
local cultures = require "hustings.random.cultures"
local flags = require "hustings.cli.flags"
local hustings = require "hustings"
local rules = require "hustings.elections.rules"

local generate = { summary = "Write a random election." }

local EPILOG = [[
Examples:
   hustings generate --voters 100 --candidates 5 --seed 1
   hustings generate --voters 1000 --candidates a,b,c,d --length 1-3 -o e.soi
   hustings generate --voters 999 --candidates 8 --culture mallows --phi 0.8 |
      hustings margin -]]

---@param word string
---@return (integer|integer[])?, string?
local function range(word)
  local low, high = word:match "^(%d+)%-(%d+)$"
  if low then return { tonumber(low), tonumber(high) } end
  return flags.integer(word)
end

---@param word string
---@return (integer|string[])?, string?
local function candidates(word)
  return (word:find "," and flags.list_of(tostring) or flags.integer)(word)
end

---@param command table
function generate.configure(command)
  flags.describe(command, "--voters N --candidates N [options]", EPILOG)
  flags.value(command, "--voters", "N", "How many voters.", flags.integer):count(1)
  flags.value(command, "--candidates", "N", "How many, or their names: a,b,c.", candidates):count(1)
  flags.value(command, "--seed", "N", "The same seed gives the same election.", flags.integer)
  flags.value(command, "--rule", rules.names, "The voting rule")
  flags.value(command, "--length", "N[-N]", "How many candidates a voter approves.", range)
  flags.value(command, "--weights", "N[-N]", "The weight of a voter.", range)
  command:flag("--keep-ranking", "Keep each ranking beyond the approval line.")
  flags.value(command, "-o --output", "FILE", "Save the election; the extension sets the format.")
  command:group(
    "The culture",
    flags.value(command, "--culture", "NAME", table.concat(cultures.names, ", ") .. "."),
    flags.value(command, "--phi", "X", "Mallows: the dispersion, from 0 to 1.", flags.number),
    flags.value(command, "--alpha", "X", "Urn: the contagion.", flags.number),
    flags.value(
      command,
      "--strengths",
      "X,X,...",
      "Plackett-Luce: one for each candidate.",
      flags.list_of(flags.number)
    ),
    flags.value(command, "--dimensions", "N", "Euclidean: of the space.", flags.integer),
    flags.value(command, "--model", "NAME", "Single-peaked: walsh or conitzer.")
  )
  ballot_files.configure_writing(command)
end

---@param args table
function generate.run(args)
  local options = flags.pick(
    args,
    [[voters candidates rule length weights keep_ranking
      culture phi alpha strengths dimensions model]]
  )
  options.culture = args.culture and flags.respell(args.culture, cultures.names)
  options.seed = args.seed or hustings.rng():seed()
  local e = hustings.random(options)
  if not args.seed then
    io.stderr:write(("To repeat this, add --seed %d.\n"):format(options.seed))
  end
  ballot_files.write(e, args)
end

return generate
