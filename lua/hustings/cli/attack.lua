-- hustings attack: the cheapest way to elect or defeat a candidate.
local ballot_files = require "hustings.cli.ballot_files"
local errors = require "hustings.support.errors"
local files = require "hustings.support.files"
local flags = require "hustings.cli.flags"
local hustings = require "hustings"
local output = require "hustings.cli.output"
local plain = require "hustings.report.plain"
local question_flags = require "hustings.cli.question_flags"
local warnings = require "hustings.cli.warnings"

local attack = { summary = "Find the cheapest way to elect or defeat a candidate." }

local EXAMPLES = [[
Examples:
   hustings attack bribery ballots.csv --elect Smith
   hustings attack swap ballots.soi --defeat smi --budget 500 --time-limit 60
   hustings attack bribery ballots.txt --elect Smith --prices prices.txt --json
   hustings attack manipulation ward.blt --elect Smith -o chart.svg
   hustings attack add-voters ward.blt --elect Smith --pool absent.blt
   hustings attack partition-voters ward.blt --defeat Smith --part-ties promote
   hustings attack shift e.soc --rule borda --elect b --tie-break c,a,b]]

---@param command table
function attack.configure(command)
  local usage = "KIND FILE (--elect NAME | --defeat NAME) [options]"
  flags.describe(command, usage, question_flags.kinds() .. "\n\n" .. EXAMPLES)
  command:argument("kind", "One of the kinds below."):convert(question_flags.kind)
  ballot_files.configure_file(command)
  command:mutex(
    flags.value(
      command,
      "--elect",
      "NAME",
      "Make this candidate win. A unique part of the name is enough."
    ),
    flags.value(command, "--defeat", "NAME", "Keep this candidate from winning.")
  )
  flags.value(command, "--budget", "N", "Decide whether this cost suffices.", flags.integer)
  command:mutex(
    flags.value(
      command,
      "--manipulators",
      "N",
      "The size of the coalition; by default the least.",
      flags.integer
    ),
    flags.value(
      command,
      "--manipulator-weights",
      "N,N,...",
      "The weights of a coalition.",
      flags.list_of(flags.integer)
    )
  )
  flags.value(command, "--save", "FILE", "Save the ballots as they are after the attack.")
  flags.value(command, "--program", "FILE.lp", "First save the question as an integer program.")
  question_flags.configure(command)
  output.configure(command, { "levels", "candidates", "changes" })
  ballot_files.configure_reading(command)
end

---@param args table
---@param e hustings.Election
---@param options hustings.Options
local function save_program(args, e, options)
  local others = { "file", "pool", "prices", "save", "output" }
  if args.program ~= "-" and output.other_use(args, "program", others) then
    errors.fail("%s: the program would replace another file of this command", args.program)
  end
  if (files.extension(args.program) or "lp") ~= "lp" then
    warnings.add { args.program .. " gets the LP format, whatever its name says" }
  end
  files.save(args.program, hustings[args.kind]:program(e, options))
end

---@param args table
function attack.run(args)
  local manipulators = args.manipulators or args.manipulator_weights
  if not (args.elect or args.defeat) then
    errors.fail "attack needs --elect NAME or --defeat NAME"
  end
  output.check_path(args)
  local only_program = args.program == "-" and (args.output or "-") == "-"
  if only_program and args.save or args.program == "-" and args.save == "-" then
    errors.fail "--program - takes standard output, so name files for --output and --save"
  end
  local e, options = question_flags.read(args)
  options.budget, options.manipulators = args.budget, manipulators
  options[args.elect and "elect" or "defeat"] = ballot_files.candidate(e, args.elect or args.defeat)
  if args.program then save_program(args, e, options) end
  if only_program then return end -- an answer would spoil it
  local r = hustings[args.kind](e, options)
  output.report(args, r, plain.result)
  if args.save and not r.election then
    local lack = r.status == "yes" and "nobody reaches the final, so there are no ballots"
    errors.fail("%s to save in %s", lack or "no attack was found", args.save)
  end
  if args.save then r.election:write(args.save) end
end

return attack
