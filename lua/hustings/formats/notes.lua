-- What reading a file took, ignored and repaired.
local election = require "hustings.elections"
local text = require "hustings.support.text"

---Counts are of voters, except for those of rows.
---@class hustings.Notes
---@field format string? absent unless the election was read from a file
---@field encoding string?
---@field layout string?
---@field taken string? how to introduce `columns`
---@field sheet string? of a workbook that has several
---@field repaired integer ballots with a skipped rank, a repeat, a tie or a withdrawn candidate
---@field skips integer
---@field repeats integer
---@field ties integer
---@field withdrawn integer
---@field blank integer
---@field dropped integer
---@field zeros integer
---@field ignored_rows integer titles, totals and remarks
---@field other_rows integer that are not of the contest
---@field test_rows integer a survey's previews, tests, spam and abandoned responses
---@field columns string[]
---@field ignored_columns string[]
---@field count_column string?
---@field weight_column string?
---@field marks string[] cells that were read as no choice
---@field removed string[] candidates
---@field unranked string[] candidates
---@field renamed string[] candidates
---@field respelled string[] spellings that were read as another
---@field remarks string[] sentences
---@field warnings string[] those of the election, on slips in the notation
---@field policy table<string, string> the options that chose the repairs
local Notes = {}

local COUNTS = {
  { "skips", "skipped a rank" },
  { "repeats", "repeated a candidate" },
  { "ties", "had a tie or overvote" },
  { "withdrawn", "named a withdrawn candidate" },
  { "zeros", "gave rank 0" },
  { "blank", "approved nobody" },
}

local OUTCOMES = {
  close = "closed up",
  first = "first rank kept",
  cut = "ended there",
  skip = "passed over",
  drop = "dropped",
  keep = "still counted",
  unranked = "read as unranked",
}

local LISTS = {
  { "ignored_columns", "Columns ignored" },
  { "marks", "Read as no choice" },
  { "respelled", "Read as names that differ only in case or spaces" },
  { "removed", "Candidates removed" },
  { "unranked", "Candidates whom nobody ranks" },
  { "renamed", "Renamed, since names must differ" },
}

---@return hustings.Notes
function Notes.new()
  local notes = { repaired = 0, dropped = 0, ignored_rows = 0, columns = {}, policy = {} }
  notes.remarks, notes.warnings, notes.other_rows, notes.test_rows = {}, {}, 0, 0
  for _, count in ipairs(COUNTS) do
    notes[count[1]] = 0
  end
  for _, list in ipairs(LISTS) do
    notes[list[1]] = {}
  end
  return setmetatable(notes, Notes)
end

---@param notes hustings.Notes?
---@return hustings.Notes
local function copy_of(notes)
  local copy = Notes.new()
  for key, value in pairs(notes or {}) do
    if type(value) ~= "table" then copy[key] = value end
    for index, item in pairs(type(value) == "table" and value or {}) do
      copy[key][index] = item
    end
  end
  return copy
end

---@param e hustings.Election
---@return hustings.Notes
function Notes.of(e)
  local details = election.details(e)
  local notes = copy_of(details.notes)
  if notes.format then notes.warnings = e:warnings() end
  local approvals = notes.format and e:with { rule = "approval" } -- Points may be 0 for a place.
  for _, name in ipairs(approvals and details.names or {}) do
    if approvals:score(name) == 0 then table.insert(notes.unranked, name) end
  end
  return notes
end

---@return string # empty if there is nothing to say
function Notes:__tostring()
  local lines = {}
  ---@param wanted any
  ---@param format string
  ---@param ... any
  local function say(wanted, format, ...)
    if wanted then lines[#lines + 1] = text.printable(format:format(...)) end
  end
  say(self.encoding and not self.encoding:upper():find "^UTF", "Read as %s.", self.encoding)
  say(self.sheet, "Read the sheet %s.", self.sheet)
  say(self.taken, "%s: %s.", self.taken, text.list(self.columns, 30))
  say(self.count_column, "Counts are from the column %s.", self.count_column)
  say(self.weight_column, "Weights are from the column %s.", self.weight_column)
  for _, list in ipairs(LISTS) do
    say(self[list[1]][1], "%s: %s.", list[2], text.list(self[list[1]], 30))
  end
  say(
    self.ignored_rows > 0,
    "Ignored %s of titles or totals.",
    text.count(self.ignored_rows, "row")
  )
  say(self.other_rows > 0, "Left out %s without this contest.", text.count(self.other_rows, "row"))
  say(
    self.test_rows > 0,
    "Left out %s of previews, tests, spam or abandoned responses.",
    text.count(self.test_rows, "row")
  )
  say(self.repaired > 0, "Repaired %s.", text.count(self.repaired, "ballot"))
  for _, count in ipairs(COUNTS) do
    local number, outcome = self[count[1]], OUTCOMES[self.policy[count[1]]]
    local ending = outcome and " (" .. outcome .. ")" or ""
    say(number > 0, "%s %s%s.", text.count(number, "ballot"), count[2], ending)
  end
  for _, sentences in ipairs { self.remarks, self.warnings } do
    for _, sentence in ipairs(sentences) do
      say(true, "%s", sentence)
    end
  end
  return table.concat(lines, "\n")
end

return Notes
