-- An experiment: a grid of parameters times a number of trials. Its rows are numbered from 1,
-- cell by cell. Stored results rest on the numbering, the seeds and the tag, so none may change.
local core = require "hustings.core"
local errors = require "hustings.support.errors"
local files = require "hustings.support.files"
local new_rng = require("hustings.random.rng").new
local row_formats = require "hustings.sweep.row_formats"
local sorted_keys = require "hustings.support.sorted_keys"
local text = require "hustings.support.text"
local note_doubts = require "hustings.attacks.doubts"

---@class hustings.Experiment
---@field tag string the version of the format, a fingerprint, and the number of rows
---@field code string of its file, and of the modules that the file loaded
---@field names string[] of the parameters, sorted
---@field values table<string, any[]>
---@field paired table<string, boolean>
---@field cells integer
---@field trials integer
---@field seed integer
---@field trial fun(parameters: table, seed: integer, number: integer): table
local Experiment = {}
Experiment.__index = Experiment

local ROW_LIMIT = 10000000
Experiment.row_limit = ROW_LIMIT
Experiment.unproven = "a search stopped before it had proven its answer"
local OWN_COLUMNS = { experiment = true, row = true, trial = true, seed = true, error = true }

---@param bytes string
---@return integer # by 64-bit FNV-1a
local function hash(bytes)
  local sum = 0xcbf29ce484222325
  for i = 1, #bytes do
    sum = (sum ~ bytes:byte(i)) * 0x100000001b3
  end
  return sum
end

---What stands in a row for a value: a rule or an attack goes by its name.
---@param value any
---@param what string
---@return hustings.Value
local function label(value, what)
  if core.details(value, "rule") or core.details(value, "solver") then value = value.name end
  if type(value) == "string" then return text.as_utf8(value) end
  if type(value) == "number" or type(value) == "boolean" then return value end
  errors.fail("%s must be a number, a string or a boolean, not %s", what, errors.show(value))
end

---@param name string
---@param value hustings.Value
---@return string # the same for 1 and 1.0
local function setting(name, value)
  if type(value) == "string" then return ("%q=%q;"):format(name, value) end
  return ("%q=%s;"):format(name, row_formats.literal(math.tointeger(value) or value))
end

---@param name any
---@param what string
local function check_column(name, what)
  if type(name) ~= "string" or name == "" or text.printable(name) ~= name then
    errors.fail("%s needs a name, as in { cost = 1 }, not %s", what, errors.show(name))
  end
end

---@param parameters any
---@return table<string, any[]>
local function read_grid(parameters)
  local grid = {}
  for name, values in pairs(errors.typed(parameters, "parameters", "table")) do
    check_column(name, "a parameter")
    if OWN_COLUMNS[name] then errors.fail("%s cannot name a parameter; every row has it", name) end
    local what, seen = "parameter " .. name, {}
    grid[name] = type(values) == "table" and errors.list(values, what) or { values }
    if #grid[name] == 0 then errors.fail("%s has no values", what) end
    for i = 1, #grid[name] do
      local value = label(grid[name][i], "a value of " .. what)
      if seen[setting(name, value)] then
        errors.fail("%s lists %s twice", what, errors.show(value))
      end
      seen[setting(name, value)] = true
    end
  end
  return grid
end

---@param path string
---@return string
local function read_source(path)
  local source, cause = files.load(path)
  return source or errors.fail("cannot read %s: %s", path, cause)
end

---Runs the experiment's file.
---@param path string
---@return any definition
---@return string code of the file and of the modules that it loaded from disk
local function evaluate(path)
  local sources, search = { read_source(path) }, package.searchers[2]
  package.searchers[2] = function(name)
    local loader, found = search(name)
    if type(loader) == "function" then sources[#sources + 1] = read_source(found) end
    return loader, found
  end
  local chunk, problem = loadfile(path, "t")
  if not chunk then error(problem, 0) end
  math.randomseed(0)
  local definition = chunk()
  package.searchers[2] = search
  return definition, (table.concat(sources, "\0"):gsub("\r\n", "\n"))
end

---@param path string
---@param trials integer? in place of the file's own number
---@return hustings.Experiment
function Experiment.load(path, trials)
  local definition, code = evaluate(path)
  if type(definition) ~= "table" then
    errors.fail("%s must return a table { parameters = ..., trials = ..., trial = ... }", path)
  end
  errors.options(definition, "experiment", { "parameters", "paired", "trials", "seed", "trial" })
  local self = setmetatable({
    code = code,
    values = read_grid(definition.parameters or {}),
    trials = errors.integer(trials or definition.trials or 1, "trials", 1),
    seed = errors.integer(definition.seed or 0, "seed"),
    trial = errors.typed(definition.trial, "the experiment's trial", "function"),
    paired = {},
  }, Experiment)
  self.names = sorted_keys(self.values)
  for _, name in ipairs(errors.list(definition.paired or {}, "paired")) do
    self.paired[errors.choice(name, "paired parameter", self.names)] = true
  end
  local size = self.trials + 0.0
  for _, name in ipairs(self.names) do
    size = size * #self.values[name]
  end
  if size > ROW_LIMIT then
    errors.fail("the experiment has %.0f rows, over the limit of %s", size, text.number(ROW_LIMIT))
  end
  self.cells = math.tointeger(size) // self.trials
  self.tag = self:tag_with(self.trials)
  return self
end

---@param trials integer
---@return string # the tag that this experiment has with so many trials in each cell
function Experiment:tag_with(trials)
  local parts = { self.code, trials, self.seed }
  for _, name in ipairs(self.names) do
    parts[#parts + 1] = tostring(self.paired[name])
    for _, value in ipairs(self.values[name]) do
      parts[#parts + 1] = setting(name, label(value, name))
    end
  end
  return ("v1-%016x-%d"):format(hash(table.concat(parts, "\0")), self.cells * trials)
end

---@param number integer
---@return hustings.Row row with all that is known before the trial runs
---@return table parameters
function Experiment:start_row(number)
  local row = { experiment = self.tag, row = number, trial = (number - 1) % self.trials + 1 }
  local cell, parameters, key =
    (number - 1) // self.trials, {}, self.seed .. ";" .. row.trial .. ";"
  for i = #self.names, 1, -1 do
    local name = self.names[i]
    local values = self.values[name]
    parameters[name], cell = values[cell % #values + 1], cell // #values
    row[name] = label(parameters[name], name)
    if not self.paired[name] then key = key .. setting(name, row[name]) end
  end
  row.seed = new_rng(hash(key)):seed()
  return row, parameters
end

---@param number integer
---@param problem any
---@return hustings.Row
function Experiment:failed_row(number, problem)
  local row = self:start_row(number)
  -- An address would differ from run to run.
  row.error = text.printable((tostring(problem):gsub("^(%a+): 0x%x+$", "the error is a %1")))
  return row
end

---@param self hustings.Experiment
---@param number integer
---@return hustings.Row
local function complete_row(self, number)
  local row, parameters = self:start_row(number)
  math.randomseed(row.seed)
  local doubts <close> = note_doubts()
  local outcome = self.trial(parameters, row.seed, row.trial)
  if type(outcome) ~= "table" then
    errors.fail("the trial must return a table such as { cost = 1 }, not %s", errors.show(outcome))
  end
  for name in pairs(outcome) do
    if type(name) ~= "string" then errors.fail "the trial must name its results: { cost = 1 }" end
  end
  for _, name in ipairs(sorted_keys(outcome)) do
    check_column(name, "a trial's result")
    local value = label(outcome[name], "the trial's result " .. name)
    if row[name] == nil and not OWN_COLUMNS[name] then
      row[name] = value
    elseif row[name] ~= value then
      errors.fail("the trial returned %s, which the sweep fills in; use another name", name)
    end
  end
  -- A trial that returns only a cost would pass a time-out on as a measurement.
  if row.warning == nil then
    row.warning = doubts.unproven and Experiment.unproven or sorted_keys(doubts.warnings)[1]
  end
  return row
end

---@param number integer
---@return hustings.Row # with `error` if the trial failed
function Experiment:run(number)
  local ok, outcome = pcall(complete_row, self, number)
  return ok and outcome or self:failed_row(number, outcome)
end

return Experiment
