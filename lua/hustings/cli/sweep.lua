-- hustings sweep: runs the trials of an experiment that its results still lack.
local Progress = require "hustings.sweep.progress"
local Experiment = require "hustings.sweep.experiment"
local Results = require "hustings.sweep.results"
local carry_over = require "hustings.sweep.carry_over"
local errors = require "hustings.support.errors"
local flags = require "hustings.cli.flags"
local process = require "hustings.core.process"
local sweep_report = require "hustings.cli.sweep_report"
local row_formats = require "hustings.sweep.row_formats"
local shards = require "hustings.sweep.shards"
local text = require "hustings.support.text"
local workers = require "hustings.sweep.workers"

local sweep = { summary = "Run an experiment over a grid of parameters." }

local EPILOG = [[
An experiment is a Lua file such as:

   local h = require "hustings"
   return {
     parameters = { rule = { "bucklin", "fallback" }, voters = { 11, 101 } },
     trials = 100,
     trial = function(p, seed)
       local e = h.random { rule = p.rule, voters = p.voters,
                            candidates = 5, seed = seed }
       return { cost = e:bribery { defeat = e:winners()[1] }.cost }
     end,
   }

Run the same command again to resume, or with more --trials to add rows. The
exit status is 3 if a trial failed.

Examples:
   hustings sweep costs.lua --summary means.tex
   hustings sweep costs.lua --plot costs.pdf -x voters -y cost]]

---@param command table
function sweep.configure(command)
  flags.describe(command, "EXPERIMENT [options]", EPILOG)
  command:argument("experiment", "A Lua file that returns the experiment.")
  flags.value(
    command,
    "-o --output",
    "FILE",
    "A .jsonl or .csv file; by default named after the experiment."
  )
  flags.value(command, "--format", row_formats.names, "The format of the default output")
  flags.value(
    command,
    "-j --jobs",
    "N",
    "Trials to run at once; by default one on each core.",
    flags.positive(process.worker_limit)
  )
  flags.value(
    command,
    "--shard",
    "I/N",
    "Run only part I of N; 'hustings merge' joins the parts.",
    shards.parse
  )
  sweep_report.configure_experiment(command)
  command:flag("--retry", "Run the failed trials again.")
  sweep_report.configure(command)
end

---The rows to run, a trial of each cell in turn, so that the pace so far predicts the rest and
---a sweep that is cut short has sampled every cell.
---@param experiment hustings.Experiment
---@param results hustings.Results
---@param args table
---@return integer[] numbers
---@return integer done
local function pending(experiment, results, args)
  local numbers, done, shard = {}, 0, args.shard or { index = 1, count = 1 }
  for trial = 1, experiment.trials do
    for number = trial, results.size, experiment.trials do
      if shards.index_of(number, shard.count) == shard.index then
        local row = results.rows[number]
        if row and not (args.retry and row.error) then
          done = done + 1
        else
          numbers[#numbers + 1] = number
        end
      end
    end
  end
  return numbers, done
end

---@param experiment hustings.Experiment
---@param results hustings.Results
---@param args table
---@return integer # how many trials ran
local function run_pending(experiment, results, args)
  local numbers, done = pending(experiment, results, args)
  for _, number in ipairs(numbers) do
    results.rows[number] = nil
  end
  results:save() -- Drops a torn line, and the failures that are to be run again.
  local bar <close> = Progress.new(done, done + #numbers)
  workers.run(experiment, numbers, args.jobs or process.cores(), function(row)
    results:append(row)
    bar.done, bar.failed = bar.done + 1, bar.failed + (row.error and 1 or 0)
  end, function()
    if not args.quiet then bar:draw() end
  end)
  if #numbers > 0 then results:save() end
  return #numbers
end

---Rows that are numbered anew fall to other shards, so this one fetches its share from them.
---@param experiment hustings.Experiment
---@param results hustings.Results
---@param old_tag string
---@param args table
local function fetch_share(experiment, results, old_tag, args)
  ---@param number integer
  ---@return boolean
  local function is_own(number)
    return shards.index_of(number, args.shard.count) == args.shard.index
  end
  for number, row in pairs(results.rows) do
    if row.error and not is_own(number) then results.rows[number] = nil end -- Never retried here.
  end
  for _, path in ipairs(shards.sibling_paths(results.path)) do
    local sibling = Results.read(path)
    if sibling and (sibling.tag == old_tag or sibling.tag == experiment.tag) then
      carry_over.rows(sibling, experiment, args.keep_rows)
      for number, row in pairs(sibling.rows) do
        if is_own(number) and not results.rows[number] then results:keep(row) end
      end
    end
  end
end

---@param args table
---@return integer status
function sweep.run(args)
  local stem = args.experiment:match("[^/]*$"):gsub("%.lua$", "")
  local path = args.output or stem .. shards.suffix(args.shard) .. "." .. (args.format or "jsonl")
  sweep_report.check(path, args)
  if args.format and row_formats[args.format] ~= row_formats.format_of(path) then
    errors.fail("%s: the name does not suit --format %s", path, args.format)
  end
  local experiment = Experiment.load(args.experiment, args.trials)
  if args.against then errors.choice(args.against, "parameter", experiment.names) end
  local results <close> = Results.open(path)
  local old_tag = results.tag or experiment.tag
  carry_over.all_rows(results, experiment, args.keep_rows)
  if args.shard and old_tag ~= experiment.tag then
    fetch_share(experiment, results, old_tag, args)
  end
  return sweep_report.finish(
    results,
    args,
    text.number(run_pending(experiment, results, args)) .. " new"
  )
end

return sweep
