-- hustings merge: joins the results of shards, and says which are missing.
local Experiment = require "hustings.sweep.experiment"
local Results = require "hustings.sweep.results"
local carry_over = require "hustings.sweep.carry_over"
local errors = require "hustings.support.errors"
local flags = require "hustings.cli.flags"
local sweep_report = require "hustings.cli.sweep_report"
local row_formats = require "hustings.sweep.row_formats"
local shards = require "hustings.sweep.shards"
local text = require "hustings.support.text"

local merge = { summary = "Join the shards of a sweep, and report missing ones." }

local EPILOG = [[
Examples:
   hustings merge costs.shard-*.jsonl --experiment costs.lua
   hustings merge costs.shard-*.jsonl -o costs.csv

The default output has the shards' name without the shard. Rows that the output
already has are kept. The exit status is 1 if rows are missing, and else 3 if a
trial failed.]]

---@param command table
function merge.configure(command)
  flags.describe(command, "RESULTS... [options]", EPILOG)
  command:argument("results", "Files that 'hustings sweep' wrote."):args "+"
  flags.value(command, "-o --output", "FILE", "The .jsonl or .csv file for all rows.")
  flags.value(command, "--experiment", "FILE", "Refuse rows that are not of this experiment.")
  sweep_report.configure_experiment(command)
  sweep_report.configure(command)
end

---@param args table
---@param experiment hustings.Experiment?
---@return hustings.Results[] # those that have rows
local function read_parts(args, experiment)
  local parts = {}
  for _, path in ipairs(args.results) do
    local part = Results.read(path)
    if not part then sweep_report.warn("%s does not exist", path) end
    if part and part.tag then
      local strays = experiment and carry_over.rows(part, experiment, args.keep_rows) or 0
      if strays > 0 then
        sweep_report.warn(
          "%s: left out %s that the experiment lacks",
          path,
          text.count(strays, "row")
        )
      end
      parts[#parts + 1] = part
      if part.tag ~= parts[1].tag then
        local advice = "if only --trials differed, name the --experiment"
        errors.fail(
          "%s and %s hold the results of different experiments; %s",
          parts[1].path,
          path,
          advice
        )
      end
    end
  end
  if #parts == 0 then errors.fail "there are no rows to merge" end
  return parts
end

---Of two rows with one number, a success beats a failure, and else the first stays.
---@param whole hustings.Results
---@param part hustings.Results
local function absorb(whole, part)
  local differing = 0
  for number, row in pairs(part.rows) do
    local held = whole.rows[number]
    if not held or held.error and not row.error then
      whole:keep(row)
    elseif not row.error then
      local same = row_formats.jsonl.line(part.columns, row)
        == row_formats.jsonl.line(whole.columns, held)
      differing = differing + (same and 0 or 1)
    end
  end
  if differing > 0 then
    sweep_report.warn(
      "%s: left out %s already merged with other values",
      part.path,
      text.count(differing, "row")
    )
  end
end

---@param args table
---@return integer status
function merge.run(args)
  if (args.trials or args.keep_rows) and not args.experiment then
    errors.fail("--%s goes with --experiment", args.trials and "trials" or "keep-rows")
  end
  local experiment = args.experiment and Experiment.load(args.experiment, args.trials)
  local parts = read_parts(args, experiment)
  local path = args.output
    or shards.whole_path(parts[1].path)
    or #args.results == 1 and not experiment and parts[1].path
    or errors.fail "name the merged file with --output"
  sweep_report.check(path, args)
  local whole <close> = Results.open(path)
  if experiment then
    carry_over.all_rows(whole, experiment, args.keep_rows)
  else
    carry_over.give_way(whole, parts)
  end
  for _, part in ipairs(parts) do
    absorb(whole, part)
  end
  whole:save()
  local status = sweep_report.finish(whole, args, "from " .. text.count(#parts, "file"))
  for _, gap in ipairs(shards.gaps(whole, shards.count(parts))) do
    sweep_report.warn("%s", gap)
    status = 1
  end
  return status
end

return merge
