-- A column for each rank, with names in its cells.
local SURE = require "hustings.formats.tables.layouts.sureness"
local columns = require "hustings.formats.tables.columns"
local contests = require "hustings.formats.tables.contests"
local headings = require "hustings.formats.tables.headings"
local words = require "hustings.formats.tables.words"

local groups, where = columns.groups, columns.where

local ranks = { taken = "Columns taken, one for each rank" }

---@param sheet hustings.Sheet
---@param found hustings.Column[][] for each contest
---@param rank_of table<hustings.Column, integer>
---@param sureness hustings.Sureness
---@return hustings.Plan
local function by_rank(sheet, found, rank_of, sureness)
  local taken, doubt = found[1], contests.doubt(found)
  table.sort(taken, function(a, b)
    return rank_of[a] < rank_of[b] or rank_of[a] == rank_of[b] and a.index < b.index
  end)
  for i, column in ipairs(sheet.options.columns and {} or taken) do
    local due = i - 1 + math.min(rank_of[taken[1]], 1)
    if rank_of[column] ~= due and not doubt then
      local fault = rank_of[column] > due and "no column is for rank " .. due
        or "two columns are for rank " .. rank_of[column]
      doubt = fault .. "; choose with the option contest or the option columns"
    end
  end
  return { columns = taken, doubt = doubt, sureness = sureness }
end

---@param row hustings.Row
---@param first integer the column of rank 1
---@return boolean # whether it has names, each once and guarded, and then only empty cells
local function is_as_written(row, first)
  local seen, is_blank = {}, row.last == first and row[first] == "0"
  for index = first, is_blank and 0 or row.last do
    local cell = row[index]
    local is_unguarded = words.needs_guard(cell) and not cell:find "^'"
    if cell == "" or seen[cell] or words.is_reserved(cell) or is_unguarded then return false end
    seen[cell] = true
  end
  return row[1]:find "^%d+$" ~= nil
end

---Exactly what csv/write.lua gives.
---@param sheet hustings.Sheet
---@return hustings.Plan?
local function own(sheet)
  local header = sheet.header
  local first = header[2] == "weight" and 3 or 2
  if header[1] ~= "count" or header.line > 1 or #header <= first then return nil end
  if sheet.delimiter ~= "," and sheet.delimiter ~= "\t" then return nil end
  for index = first, #header do
    if header[index] ~= "Rank " .. index - first + 1 then return nil end
  end
  for _, row in ipairs(sheet.body) do
    if #row ~= #header or not is_as_written(row, first) then return nil end
  end
  local taken = where(sheet.open, function(column)
    return column.index >= first
  end)
  if #taken <= #header - first or sheet.options.columns then return nil end
  return { columns = taken, is_own = true, sureness = SURE.SIGNATURE }
end

---"1st choice", "2nd choice", and so on.
---@param sheet hustings.Sheet
---@return hustings.Plan?
local function named(sheet)
  local rank_of, contest_of, seen, distinct = {}, {}, {}, 0
  local taken = where(sheet.open, function(column)
    local rank, contest = headings.rank(column.heading)
    if not rank or column.worded * 2 > #column.cells or column.role == "bookkeeping" then
      return false
    end
    rank_of[column], contest_of[column] = rank, contest
    distinct, seen[rank] = distinct + (seen[rank] and 0 or 1), true
    return true
  end)
  if distinct < 2 then return nil end
  local found = distinct == #taken and {}
    or groups(taken, function(column)
      return contest_of[column]
    end)
  return by_rank(sheet, found[1] and found or { taken }, rank_of, SURE.HEADINGS)
end

---Any headings that count from 1, over names that recur from one column to another.
---@param sheet hustings.Sheet
---@return hustings.Plan?
local function numbered(sheet)
  local rank_of = {}
  local found = groups(sheet.open, function(column)
    local stem
    rank_of[column], stem = headings.numbered(column.heading)
    return (column.texts > column.numbers + column.ticks or #column.cells == 0) and stem or nil
  end)
  found = where(found, function(group)
    return math.min(rank_of[group[1]], rank_of[group[#group]]) <= 1 and columns.share_cells(group)
  end)
  return found[1] and by_rank(sheet, found, rank_of, SURE.PATTERN)
end

---@param sheet hustings.Sheet
---@return hustings.Plan?
local function single(sheet)
  local rank_of = {}
  local taken = where(sheet.open, function(column)
    rank_of[column] = headings.rank(column.heading)
    return rank_of[column] == 1 and column.worded == 0
  end)
  local below = sheet.body[1]
  if not taken[1] or below and below.last > sheet.header.last then return nil end
  return by_rank(sheet, { taken }, rank_of, SURE.GUESS)
end

ranks.proposals = { own, named, numbered, single }

---@param _ hustings.Sheet
---@param taken hustings.Column[]
---@return hustings.Plan
function ranks.as_given(_, taken)
  return { columns = taken }
end

---@param choices hustings.Choices
---@param plan hustings.Plan
---@return hustings.AddRow
function ranks.reader(choices, plan)
  return function(row, count, weight)
    local ballot = {}
    for i, column in ipairs(plan.columns) do
      if column.index > row.last and choices.in_order then break end
      ballot[i] = choices:named(row[column.index] or "", count)
    end
    choices:add(ballot, count, weight)
  end
end

return ranks
