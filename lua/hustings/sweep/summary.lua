-- The mean of each result in each cell of the grid, with its 95% confidence interval.
local Experiment = require "hustings.sweep.experiment"
local row_formats = require "hustings.sweep.row_formats"
local text = require "hustings.support.text"

local summary = {}

local Z = 1.959963984540054
local FIRST_QUANTILES = { 12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912, 2.364624 }
local STATISTICS = { "n", "mean", "low", "high" }

---The 97.5% point of Student's t; beyond the table by Fisher's expansion, to five digits.
---@param freedom integer
---@return number
local function student(freedom)
  return FIRST_QUANTILES[freedom]
    or Z
      + (Z ^ 3 + Z) / (4 * freedom)
      + (5 * Z ^ 5 + 16 * Z ^ 3 + 3 * Z) / (96 * freedom ^ 2)
      + (3 * Z ^ 7 + 19 * Z ^ 5 + 17 * Z ^ 3 - 15 * Z) / (384 * freedom ^ 3)
      + (79 * Z ^ 9 + 776 * Z ^ 7 + 1482 * Z ^ 5 - 1920 * Z ^ 3 - 945 * Z) / (92160 * freedom ^ 4)
end

---Wilson's interval, which stays within 0 and 1 and is not empty when every trial agrees.
---@param share number
---@param n integer
---@return number low
---@return number high
local function wilson(share, n)
  local centre = (share * n + Z ^ 2 / 2) / (n + Z ^ 2)
  local reach = Z * math.sqrt(n * share * (1 - share) + Z ^ 2 / 4) / (n + Z ^ 2)
  return share > 0 and centre - reach or 0.0, share < 1 and centre + reach or 1.0
end

---@param cell hustings.Row[]
---@param measure string
---@return integer n how many rows have a number or a boolean there
---@return number? mean
---@return number? low
---@return number? high
local function estimate(cell, measure)
  local values, sum, squares, booleans = {}, 0.0, 0.0, 0
  for _, row in ipairs(cell) do
    local value = row[measure]
    if type(value) == "boolean" then
      value, booleans = value and 1 or 0, booleans + 1
    end
    if type(value) == "number" then
      values[#values + 1], sum = value, sum + value
    end
  end
  local n, mean = #values, sum / #values
  if n == 0 then return 0 end
  if booleans == n then return n, mean, wilson(mean, n) end
  if n == 1 or mean - mean ~= 0 then return n, mean end
  for _, value in ipairs(values) do
    squares = squares + (value - mean) ^ 2
  end
  local reach = student(n - 1) * math.sqrt(squares / (n - 1) / n)
  return n, mean, mean - reach, mean + reach
end

---@class hustings.Summary
---@field parameters string[]
---@field measures string[] those that have a mean
---@field columns string[]
---@field rows hustings.Row[] one for each cell
---@field doubts string[] clauses on the trials whose results may be wrong
---@field gaps string[] clauses on the trials that are in no mean
---@field absences table<string, string> by measure, a clause on the other trials that lack it

---@param self hustings.Summary
---@param results hustings.Results
local function add_caveats(self, results)
  local list, failed, unproven, warned = results:list(), 0, 0, {}
  for _, row in ipairs(list) do
    if row.error then
      failed = failed + 1
    elseif row.warning == Experiment.unproven then
      unproven = unproven + 1
    elseif type(row.warning) == "string" then
      warned[#warned + 1] = row
    end
  end
  ---@param count integer
  ---@return string
  local function share(count)
    return ("%s of %s"):format(text.number(count), text.count(results.size, "trial"))
  end
  local gaps, doubts = {}, {}
  gaps[1] = #list < results.size and share(results.size - #list) .. " have no row" or nil
  gaps[#gaps + 1] = failed > 0 and share(failed) .. " failed" or nil
  doubts[1] = unproven > 0 and ("in %s, %s"):format(share(unproven), Experiment.unproven) or nil
  doubts[#doubts + 1] = warned[1]
    and ("%s had a warning, first row %d: %s"):format(
      share(#warned),
      warned[1].row,
      warned[1].warning
    )
  self.gaps, self.doubts, self.absences = gaps, doubts, {}
  for _, measure in ipairs(self.measures) do
    local absent = #list - failed
    for _, row in ipairs(self.rows) do
      absent = absent - row[measure .. "_n"]
    end
    self.absences[measure] = absent > 0 and share(absent) .. " gave no value" or nil
  end
end

---@param results hustings.Results
---@return hustings.Summary
function summary.of(results)
  local cells, parameters, offset = {}, results.parameters, nil
  local self = { parameters = parameters, measures = {}, rows = {} }
  self.columns = table.move(parameters, 1, #parameters, 1, {})
  for _, row in ipairs(results:list()) do
    if row.row - row.trial ~= offset then
      offset, cells[#cells + 1], self.rows[#cells + 1] = row.row - row.trial, {}, {}
      for _, name in ipairs(parameters) do
        self.rows[#cells][name] = row[name]
      end
    end
    table.insert(cells[#cells], row)
  end
  for _, measure in ipairs(results.measures) do
    local numeric = false
    for i, cell in ipairs(cells) do
      for j, value in ipairs { estimate(cell, measure) } do
        self.rows[i][measure .. "_" .. STATISTICS[j]], numeric = value, numeric or j > 1
      end
    end
    for _, statistic in ipairs(numeric and STATISTICS or {}) do
      self.columns[#self.columns + 1] = measure .. "_" .. statistic
    end
    self.measures[#self.measures + 1] = numeric and measure or nil
  end
  add_caveats(self, results)
  return self
end

---@param self hustings.Summary
---@param measure string
---@return string[] # printable sentences that a reader of this measure's means must see
function summary.caveats(self, measure)
  local gaps, sentences = text.append({ self.absences[measure] }, self.gaps), {}
  sentences[1] = gaps[1] and ("Not in the means: %s."):format(table.concat(gaps, "; "))
  for _, doubt in ipairs(self.doubts) do
    sentences[#sentences + 1] = "Warning: " .. text.printable(doubt):gsub("%.?$", ".", 1)
  end
  return sentences
end

---@param value number?
---@return string
local function rounded(value)
  if not value then return "-" end
  if value - value ~= 0 then return row_formats.literal(value) end
  local size = math.abs(value)
  return (size ~= 0 and (size < 0.01 or size >= 1e15) and "%.2e" or "%.3f"):format(value)
end

---@param self hustings.Summary
---@param measure string
---@return string[][] # a header, and a line for each cell
local function table_of(self, measure)
  local heading = {}
  for i, name in ipairs(self.parameters) do
    heading[i] = text.printable(name)
  end
  local lines = { text.append(heading, STATISTICS) }
  for _, row in ipairs(self.rows) do
    local cells = {}
    for i, name in ipairs(self.parameters) do
      cells[i] = text.printable(tostring(row[name]))
    end
    for i, statistic in ipairs(STATISTICS) do
      cells[#cells + 1] = (i == 1 and text.number or rounded)(row[measure .. "_" .. statistic])
    end
    lines[#lines + 1] = cells
  end
  return lines
end

---@param self hustings.Summary
---@return string # a table for each measure
function summary.show(self)
  local tables = {}
  for i, measure in ipairs(self.measures) do
    local absence = self.absences[measure]
    tables[i] = ("%s: mean and 95%% confidence interval%s\n  %s\n\n"):format(
      text.printable(measure),
      absence and (" (%s)"):format(absence) or "",
      table.concat(text.columns(table_of(self, measure)), "\n  ")
    )
  end
  return table.concat(tables)
end

---@param self hustings.Summary
---@return hustings.Block[] # for Markdown and LaTeX to set
function summary.blocks(self)
  local blocks = {}
  for _, measure in ipairs(self.measures) do
    local caption = "Mean of %s over n trials, and its 95%% confidence interval from low to high."
    blocks[#blocks + 1] =
      { paragraph = caption:format(text.printable(measure)), rows = table_of(self, measure) }
    local caveats = summary.caveats(self, measure)
    blocks[#blocks + 1] = caveats[1] and { paragraph = table.concat(caveats, " ") }
  end
  return blocks[1] and blocks or { { paragraph = "No trial gave a number or a boolean." } }
end

return summary
