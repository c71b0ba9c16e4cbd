-- Finds the header of a table under any titles, and with it the plan for reading the rows.
local columns = require "hustings.formats.csv.columns"
local layouts = require "hustings.formats.csv.layouts"
local words = require "hustings.formats.csv.words"

local header = {}

local MOST_TITLES = 30
local MOST_HEADER_ROWS = 3

---Qualtrics puts a row of JSON under its headings, and Dominion one of parties.
---@param row hustings.Row?
---@param above hustings.Row
---@return boolean
local function continues_header(row, above)
  return row ~= nil
    and (row[1]:find '^{"ImportId"' ~= nil or row[1] == "CvrNumber" and above[1] == "")
end

---@param repairs hustings.Repairs
---@param sample hustings.Row[]
---@param at integer the header's place in the sample, or 0 for none
---@param cache table what all sheets share
---@return hustings.Sheet
---@return string? fault
local function sheet_at(repairs, sample, at, cache)
  local row, above, first = sample[at], sample[at - 1], at + 1
  if not row then
    row = { last = 0, line = sample[1].line }
    for _, other in ipairs(sample) do
      row.last = math.max(row.last, other.last)
    end
    for index = 1, row.last do
      row[index] = ""
    end
  elseif continues_header(sample[first], row) then
    for index, cell in ipairs(sample[first]) do
      if row[index] == "" and not cell:find "^{" then row[index] = cell end
    end
    first = first + 1
  end
  local sheet = setmetatable({
    source = repairs.source,
    options = repairs.options,
    approves = repairs:wants_approval(),
    header = row,
    titles = math.max(at - 1, 0),
    body = table.move(sample, first, #sample, 1, {}),
  }, { __index = cache })
  columns.describe(sheet, above and not row.after_gap and above or nil)
  return sheet, columns.choose(sheet)
end

---A row of ballots can look like a header, but a number stands where it has an id or a count.
---@param sheet hustings.Sheet
---@param plan hustings.Plan
---@param widest hustings.Sheet of the rows above
---@return boolean
local function is_ballot(sheet, plan, widest)
  local numbers = #columns.where(sheet.all, function(column)
    return column.heading:find "^%d+$" and column.numbers > 0
  end)
  local is_widest = sheet.header.last > widest.header.last
  return numbers > 0 and not (is_widest and tonumber(plan.columns[1].heading))
end

---@param repairs hustings.Repairs
---@param sample hustings.Row[] the first rows
---@return hustings.Sheet
---@return hustings.Plan
function header.find(repairs, sample)
  local source, options = repairs.source, repairs.options
  local cache = { rank_in = words.remembered(words.rank), mark_in = words.remembered(words.mark) }
  local first, last = 1, math.min(#sample, MOST_TITLES)
  if options.header then
    first = 0
    while options.header > 0 and sample[first + 1] and sample[first + 1].line <= options.header do
      first = first + 1
    end
    if options.header > 0 and (first == 0 or sample[first].line ~= options.header) then
      source:fail_at(options.header, "the option header names this line, but no row starts on it")
    end
    last = first
  end
  local widest, widest_fault
  for at = first, last do
    local sheet, fault = sheet_at(repairs, sample, at, cache)
    local plan = not fault and at > 0 and layouts.propose(sheet)
    if plan and widest and is_ballot(sheet, plan, widest) then plan = nil end
    -- Any prose with commas passes for a list, so it may not stand under a table of its own width.
    if
      plan
      and plan.layout == "list"
      and at > MOST_HEADER_ROWS
      and widest
      and sheet.header.last <= widest.header.last
    then
      plan = nil
    end
    local is_named = options.columns and type(options.columns[1]) == "string"
    if not plan and not fault and is_named then plan = layouts.as_given(sheet) end
    if plan then return sheet, plan end
    if not widest or sheet.header.last > widest.header.last then
      widest, widest_fault = sheet, fault
    end
  end
  local is_told = options.header == 0 or options.columns or options.layout
  local plan = is_told and not widest_fault and layouts.as_given(widest)
  if plan then return widest, plan end
  source:fail_at(
    widest.header.line,
    "%s",
    widest_fault
      or 'found no headings such as "Rank 1", nor names over ranks; name the columns with the '
        .. "option columns, or give header = 0 if there is no header"
  )
end

return header
