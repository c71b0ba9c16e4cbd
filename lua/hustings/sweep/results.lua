-- A file of results. Each row names its experiment, so the file needs no companion. Rows are
-- appended as they come, and a file is only ever replaced as a whole, so a kill can at worst tear
-- the last line.
local errors = require "hustings.support.errors"
local files = require "hustings.support.files"
local process = require "hustings.core.process"
local row_formats = require "hustings.sweep.row_formats"
local sorted_keys = require "hustings.support.sorted_keys"
local text = require "hustings.support.text"

---@class hustings.Results
---@field path string
---@field format hustings.RowFormat
---@field tag string? of the experiment; absent while there is no row
---@field size integer? the rows of the whole experiment
---@field parameters string[]
---@field columns string[]
---@field measures string[] the columns that the trials returned, sorted
---@field known table<string, boolean> the columns, as a set
---@field rows table<integer, hustings.Row> by number
---@field file file*? open and locked, if the results can grow
local Results = {}
Results.__index = Results

function Results:arrange()
  table.sort(self.measures)
  self.columns, self.known = {}, {}
  local parts =
    { { "experiment", "row" }, self.parameters, { "trial", "seed" }, self.measures, { "error" } }
  for _, part in ipairs(parts) do
    for _, name in ipairs(part) do
      self.columns[#self.columns + 1], self.known[name] = name, true
    end
  end
end

---Empties the results in memory, for the rows of an experiment.
---@param tag string
---@param parameters string[]
function Results:start_over(tag, parameters)
  self.tag, self.size, self.parameters = tag, tonumber(tag:match "%d+$"), parameters
  self.measures, self.rows = {}, {}
  self:arrange()
end

---Keeps a row in memory.
---@param row hustings.Row
---@return boolean # whether it brought a new column
function Results:keep(row)
  local before = #self.measures
  for name in pairs(row) do
    if not self.known[name] then self.measures[#self.measures + 1] = name end
  end
  if #self.measures > before then self:arrange() end
  self.rows[row.row] = row
  return #self.measures > before
end

---@param self hustings.Results
---@param row hustings.Row
---@param columns string[]
---@return string? fault
local function adopt(self, row, columns)
  if row.experiment ~= self.tag then
    local version = tostring(row.experiment):match "^v(%d+)%-"
    if version and version ~= "1" then
      return ("the results are of format %s, which needs a newer Hustings"):format(version)
    end
    if not tostring(row.experiment):find "^v1%-%x+%-%d+$" then
      return "this is no row of a sweep"
    end
    if self.tag then return "this row is from a different experiment than those before it" end
    local parameters = {}
    for i = 3, #columns do
      if columns[i] == "trial" then break end
      parameters[i - 2] = columns[i]
    end
    self:start_over(row.experiment, parameters)
  end
  local numbered = math.type(row.row) == "integer" and math.type(row.trial) == "integer"
  if not (numbered and row.row >= 1 and row.row <= self.size) then return "this row is damaged" end
  if not self.rows[row.row] or self.rows[row.row].error then self:keep(row) end
end

---Whether the text after the last whole row is only what a kill would leave.
---@param self hustings.Results
---@param rest string
---@return boolean
local function is_torn(self, rest)
  if self.format == row_formats.jsonl then return not rest:find "\n" end
  if not self.tag then rest = rest:gsub("^[^\n]*\n", "") end
  return not rest:find '\n"?v%d+%-%x+%-%d' and not rest:gsub('"[^"]*"?', ""):find "\n"
end

---@param path string
---@param file file*
---@return hustings.Results
local function parse(path, file)
  local content, cause = file:read "a"
  if not content then errors.fail("cannot read %s: %s", path, cause) end
  local self = setmetatable({ path = path, parameters = {}, measures = {}, rows = {} }, Results)
  for _, format in ipairs { row_formats.jsonl, row_formats.csv } do
    if content:sub(1, #format.opening) == format.opening:sub(1, #content) then
      self.format = format
    end
  end
  if not self.format then errors.fail("%s does not hold the results of a sweep", path) end
  local read, at = self.format.reader(content), 1
  while at <= #content do
    local row, columns, after = read(at)
    if not row and is_torn(self, content:sub(at)) then break end
    local fault = not row and "this row is damaged" or adopt(self, row, columns)
    if fault then
      local line = math.max(text.line_at(content, at), self.format.header and 2 or 1)
      errors.fail("%s:%d: %s", path, line, fault)
    end
    at = after
  end
  return self
end

---@param path string
---@return hustings.Results? # nil if there is no such file
function Results.read(path)
  local file <close>, problem, code = io.open(path, "rb")
  if code == 2 then return nil end -- ENOENT
  return parse(path, file or errors.fail("cannot read %s", problem))
end

---@param path string
---@return file*
local function open_locked(path)
  local file, problem = io.open(path, "a+b")
  if not file then errors.fail("cannot write %s", problem) end
  local fault = process.lock(file, path)
  if fault then errors.fail("%s: %s", path, fault) end
  return file
end

---Opens results for more rows, with those that the file already has.
---@param path string
---@return hustings.Results
function Results.open(path)
  local file = open_locked(path)
  file:seek "set"
  local self = parse(path, file)
  self.file, self.format = file, row_formats.format_of(path)
  return self
end

---@return hustings.Row[] # in order
function Results:list()
  local list = sorted_keys(self.rows)
  for i, number in ipairs(list) do
    list[i] = self.rows[number]
  end
  return list
end

---Replaces the file with every row, in order.
function Results:save()
  files.save(self.path, row_formats.encode(self.format, self.columns, self:list()))
  self.file:close()
  self.file = open_locked(self.path)
end

---@param row hustings.Row
function Results:append(row)
  if self:keep(row) and self.format.header then return self:save() end
  local written, cause = self.file:write(self.format.line(self.columns, row))
  if written then
    written, cause = self.file:flush()
  end
  if not written then errors.fail("cannot write %s: %s", self.path, cause) end
end

function Results:__close()
  if io.type(self.file) == "file" then self.file:close() end
end

return Results
