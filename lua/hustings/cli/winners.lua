-- hustings winners: who wins, and the scores.
local ballot_files = require "hustings.cli.ballot_files"
local bars = require "hustings.report.bars"
local flags = require "hustings.cli.flags"
local output = require "hustings.cli.output"

local winners = { summary = "Show the scores, and who wins." }

local EPILOG = [[
Examples:
   hustings winners ballots.csv
   hustings winners ward.blt --rule simplified_fallback --json
   hustings winners ballots.soi -o scores.svg]]

---@param command table
function winners.configure(command)
  flags.describe(command, "FILE [options]", EPILOG)
  ballot_files.configure_file(command)
  output.configure(command, { "levels", "candidates" })
  ballot_files.configure_reading(command)
end

---@param args table
function winners.run(args)
  output.check_path(args)
  output.report(args, ballot_files.read(args), bars.election)
end

return winners
