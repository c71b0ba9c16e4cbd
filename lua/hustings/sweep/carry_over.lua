-- Carries stored rows over to an experiment with more trials or, on the user's word, to an edited
-- one. A row's seed comes from its parameters and its trial, so it needs only a new tag and number.
local errors = require "hustings.support.errors"
local row_formats = require "hustings.sweep.row_formats"
local sorted_keys = require "hustings.support.sorted_keys"
local text = require "hustings.support.text"

local carry_over = {}

local OF_EXPERIMENT = { experiment = true, row = true }
local FOREIGN = "%s holds the results of a different experiment, or of this one before a change; "

---@param row hustings.Row
---@param names string[]
---@return string # the same for values that a file gives back alike, and for 1 and 1.0
local function key_of(row, names)
  local values = {}
  for _, name in ipairs(names) do
    local value = row[name]
    values[name] = math.type(value) == "float" and math.tointeger(value) or value
  end
  return row_formats.jsonl.line(names, values)
end

---@param results hustings.Results
---@param experiment hustings.Experiment
---@return integer? # the trials in each cell, if the results differ from it in nothing else
local function trials_of(results, experiment)
  local trials = results.size // experiment.cells
  return experiment:tag_with(trials) == results.tag and trials or nil
end

---Makes the results, in memory, those of the experiment.
---@param results hustings.Results
---@param experiment hustings.Experiment
---@param vouched boolean? the user says that rows from before an edit still stand
---@return integer # how many rows are left out, as the experiment has no such parameters and seed
function carry_over.rows(results, experiment, vouched)
  if results.tag == experiment.tag then return 0 end
  local edited = results.tag and not trials_of(results, experiment)
  if edited and not vouched then
    local advice = "add --keep-rows if they still stand; else choose another --output, or remove it"
    errors.fail(FOREIGN .. advice, results.path)
  end
  local old, old_names, starts, strays = results:list(), results.parameters, {}, 0
  results:start_over(experiment.tag, experiment.names)
  for start = 0, old[1] and (experiment.cells - 1) * experiment.trials or -1, experiment.trials do
    starts[key_of(experiment:start_row(start + 1), experiment.names)] = start
  end
  for _, row in ipairs(old) do
    local start = row.trial >= 1
      and row.trial <= experiment.trials
      and starts[key_of(row, old_names)]
    local moved = start and experiment:start_row(start + row.trial)
    local obsolete = edited and row.error -- The edit may be what mends it.
    if moved and moved.seed == row.seed and not obsolete then
      for name, value in pairs(moved) do
        row[name] = value
      end
      results:keep(row)
    elseif not row.error then
      strays = strays + 1
    end
  end
  return strays
end

---The same for results that are to be saved in place, and so must lose no row.
---@param results hustings.Results
---@param experiment hustings.Experiment
---@param vouched boolean?
function carry_over.all_rows(results, experiment, vouched)
  local trials = results.tag and trials_of(results, experiment)
  local strays = carry_over.rows(results, experiment, vouched)
  if strays == 0 then return end
  if trials then
    local words = "%s has %s in each cell; give --trials %d or more, or choose another --output"
    errors.fail(words, results.path, text.count(trials, "trial"), trials)
  end
  errors.fail(
    "%s would lose %s whose parameters, trial or seed the experiment no longer has; "
      .. "'hustings merge' with --experiment and --keep-rows copies the others to a new --output",
    results.path,
    text.count(strays, "row")
  )
end

---@param row hustings.Row
---@return string # all that it says, apart from its place in an experiment
local function content_of(row)
  local names = {}
  for _, name in ipairs(sorted_keys(row)) do
    names[#names + 1] = not OF_EXPERIMENT[name] and name or nil
  end
  return key_of(row, names)
end

---With no experiment at hand, an earlier merge gives way only to parts that repeat all its rows.
---@param whole hustings.Results
---@param parts hustings.Results[] of one experiment
function carry_over.give_way(whole, parts)
  if whole.tag == parts[1].tag then return end
  local repeated = {}
  for _, part in ipairs(whole.tag and parts or {}) do
    for _, row in pairs(part.rows) do
      repeated[content_of(row)] = true
    end
  end
  for _, row in pairs(whole.rows) do
    if not (row.error or repeated[content_of(row)]) then
      errors.fail(FOREIGN .. "choose another --output, or remove it", whole.path)
    end
  end
  whole:start_over(parts[1].tag, parts[1].parameters)
end

return carry_over
