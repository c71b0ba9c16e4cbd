-- Tables that hold several contests: side by side in columns, or in rows that name theirs.
local columns = require "hustings.formats.tables.columns"
local errors = require "hustings.support.errors"
local headings = require "hustings.formats.tables.headings"
local spelling = require "hustings.formats.spelling"
local text = require "hustings.support.text"
local words = require "hustings.formats.tables.words"

local show, where = errors.show, columns.where

local contests = {}

---These may head a voter's details as well.
local PERHAPS_CONTESTS = spelling.set "race|office|election|question"

---@param groups hustings.Column[][] the columns of each contest
---@return string? # what is wrong, if there are several
function contests.doubt(groups)
  if #groups < 2 then return nil end
  return ("columns %s and %s belong to different contests; choose with the option contest"):format(
    show(groups[1][1].heading),
    show(groups[2][1].heading)
  )
end

---@param written string
---@return string # its words, with a space on both sides of each
local function spaced(written)
  return " " .. table.concat(words.split(written), " ") .. " "
end

---@param part string as `spaced` gives it
---@return string # without the words that tell one rank from another
local function without_ranks(part)
  return (
    part:gsub(" ([^ ]+)", function(word)
      return (words.number_in(word) or words.RANK_WORDS[word]) and "" or nil
    end)
  )
end

---What the contest's name has before and after the phrase, in the heading or above it.
---@param column hustings.Column
---@param phrase string
---@return { before: string, after: string }?
local function around(column, phrase)
  local question = headings.bracketed(column.heading) or headings.dashed(column.heading)
  for _, written in ipairs { question or column.heading, column.above, column.heading } do
    for _, name in ipairs { spaced((written:gsub("%([^()]*%)", ""))), spaced(written) } do
      local first, last = name:find(phrase, 1, true)
      if first then
        local before, after = without_ranks(name:sub(1, first)), without_ranks(name:sub(last))
        return { before = before, after = after:reverse() }
      end
    end
  end
end

---Leaves out the columns whose contest only adds words to another's name, as "Vice Chair" does.
---@param list hustings.Column[]
---@param side_of fun(column: hustings.Column): string read from its far end
---@return hustings.Column[]
local function shortest(list, side_of)
  local best
  local groups = columns.groups(list, side_of)
  for i = 1, groups[1] and #groups or #list do
    local side = side_of(groups[1] and groups[i][1] or list[i])
    if not best or #side < #best then best = side end
  end
  return where(list, function(column)
    local side = side_of(column)
    return not best or side == best or side:sub(1, #best) ~= best
  end)
end

---@param open hustings.Column[]
---@param wanted string
---@return hustings.Column[] closest the columns of the contest whose name is most like it
---@return hustings.Column[] having all that have the text
local function named(open, wanted)
  local places, phrase = {}, spaced(wanted)
  local having = where(open, function(column)
    return spelling.key(column.above .. "\n" .. column.heading):find(spelling.key(wanted), 1, true)
  end)
  local whole = where(having, function(column)
    places[column] = around(column, phrase)
    return places[column]
  end)
  for _, side in ipairs { "before", "after" } do
    whole = shortest(whole, function(column)
      return places[column][side]
    end)
  end
  return whole[1] and whole or having, having
end

---@param column hustings.Column
---@param wanted string a key
---@return boolean
local function holds(column, wanted)
  for _, cell in ipairs(column.cells) do
    if spelling.key(cell):find(wanted, 1, true) then return true end
  end
  return false
end

---Applies the option `contest` to `sheet.open`, or else leaves it to `sheet.contest_column`.
---@param sheet hustings.Sheet
---@return string? fault
function contests.choose(sheet)
  local wanted = spelling.key(sheet.options.contest or "")
  local by_heading, having
  if wanted ~= "" then
    by_heading, having = named(sheet.open, sheet.options.contest)
  end
  for _, column in ipairs(sheet.all) do
    local is_sure = column.role == "contest"
    local is_likely = is_sure
      or not column.is_given and PERHAPS_CONTESTS[spelling.key(column.heading)]
    if by_heading and is_likely and holds(column, wanted) then
      sheet.contest_column = column
      return nil
    end
    sheet.contest_column = sheet.contest_column or is_sure and column or nil
  end
  if not by_heading or sheet.contest_column and (tonumber(wanted) or not by_heading[1]) then
    return nil
  end
  sheet.open, sheet.matching = by_heading, having
  if not by_heading[1] then
    return ("no column's heading has the text %s"):format(show(sheet.options.contest))
  end
end

---Whether each name stands beside only one value of the column.
---@param sheet hustings.Sheet
---@param plan hustings.Plan
---@param column hustings.Column
---@return boolean
local function parts_candidates(sheet, plan, column)
  local homes = {}
  for _, row in ipairs(sheet.body) do
    for _, taken in ipairs(plan.columns) do
      local cell, home = row[taken.index] or "", row[column.index] or ""
      for name in cell:gmatch(plan.separator and "[^" .. plan.separator .. "]+" or ".+") do
        name = spelling.trim(name)
        if not (sheet.mark_in(name) or sheet.rank_in(name) or taken == plan.voter) then
          if (homes[name] or home) ~= home then return false end
          homes[name] = home
        end
      end
    end
  end
  return next(homes) ~= nil
end

---The value of the contest column that the option `contest` means.
---@param sheet hustings.Sheet
---@return string key
local function chosen_value(sheet)
  local wanted, seen, all, matches = spelling.key(sheet.options.contest), {}, {}, {}
  for row in sheet.scan() do
    local cell = row.line > sheet.header.line and row[sheet.contest_column.index] or ""
    if cell ~= "" and not seen[cell] then
      if spelling.key(cell) == wanted then return wanted end
      seen[cell], all[#all + 1] = true, cell
      if spaced(cell):find(spaced(wanted), 1, true) then matches[#matches + 1] = cell end
    end
  end
  if #matches == 1 then return spelling.key(matches[1]) end
  local fault = matches[1] and "several contests match" or "there is no contest"
  sheet.source:fail("%s %s; the file has %s", fault, show(sheet.options.contest), text.list(all))
end

---@param sheet hustings.Sheet
---@param plan hustings.Plan
---@return fun(row: hustings.Row): boolean # whether the row names another contest than ours
function contests.by_row(sheet, plan)
  local column = sheet.contest_column
    or where(sheet.open, function(other)
      return PERHAPS_CONTESTS[spelling.key(other.heading)] and parts_candidates(sheet, plan, other)
    end)[1]
  local chosen = sheet.contest_column and sheet.options.contest and not sheet.matching
  local ours, key, first = chosen and chosen_value(sheet), words.remembered(spelling.key), nil
  return function(row)
    local cell = column and row[column.index] or ""
    if cell == "" then return false end
    if ours then return key(cell) ~= ours end
    first = first or cell
    if key(cell) == key(first) then return false end
    sheet.source:fail(
      "%s and %s under %s are different contests; choose with the option contest, "
        .. "or pool them by naming that column with the option ignore",
      show(first),
      show(cell),
      show(column.heading)
    )
  end
end

---@param sheet hustings.Sheet
---@param column hustings.Column that holds none of our choices
---@return boolean
local function is_of_a_contest(sheet, column)
  if headings.rank(column.heading) or headings.mark(column.heading) then return true end
  for _, row in ipairs(sheet.body) do
    if words.is_undervote(row[column.index] or "") then return column.role ~= "bookkeeping" end
  end
  if column.role or headings.is_area(column.heading) then return false end
  local holds_names = column.texts > 0
    and (columns.has_repeats(column) or not column.cells[1]:find "%d")
  return holds_names or column.highest <= 1 and column.numbers > 1
end

---@param sheet hustings.Sheet
---@param rest hustings.Column[] the columns that hold none of our choices
---@return boolean
function contests.are_several(sheet, rest)
  return where(rest, function(column)
    return is_of_a_contest(sheet, column)
  end)[1] ~= nil
end

---Whether the file writes something where a voter left a choice empty.
---@param sheet hustings.Sheet
---@param taken table<hustings.Column, true>
---@return boolean
function contests.marks_undervotes(sheet, taken)
  local is_undervote = words.remembered(words.is_undervote)
  local marked = where(sheet.all, function(column)
    return taken[column] or not column.role or headings.rank(column.heading)
  end)
  for row in sheet.scan() do
    for _, column in ipairs(row.line > sheet.header.line and marked or {}) do
      local cell = row[column.index] or ""
      if is_undervote(cell) or taken[column] and cell:find "^0%f[%D]" then return true end
    end
  end
  return false
end

return contests
