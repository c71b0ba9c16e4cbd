-- hustings convert: a ballot file in another format.
local ballot_files = require "hustings.cli.ballot_files"
local errors = require "hustings.support.errors"
local flags = require "hustings.cli.flags"

local convert = { summary = "Write a file of ballots in another format." }

local EPILOG = [[
Examples:
   hustings convert ward.blt ward.soi
   hustings convert form.csv --ties drop
   hustings convert - --to csv --lossy < weighted.txt]]

---@param command table
function convert.configure(command)
  flags.describe(command, "FILE [OUTPUT] [options]", EPILOG)
  ballot_files.configure_file(command)
  local help = "Its extension sets the format. By default, the notation on standard output."
  command:argument("output", help):args "?"
  flags.value(command, "-o --output", "FILE", "The same as OUTPUT."):target "named_output"
  ballot_files.configure_writing(command)
  ballot_files.configure_reading(command)
end

---@param args table
function convert.run(args)
  if args.output and args.named_output then errors.fail "convert writes one file, not two" end
  args.output = args.output or args.named_output
  ballot_files.write(ballot_files.read(args), args)
end

return convert
