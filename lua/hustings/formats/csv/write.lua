-- Writes a table in which every name stays text in a spreadsheet and reads back the same.
local errors = require "hustings.support.errors"
local headings = require "hustings.formats.tables.headings"
local rows = require "hustings.formats.csv.rows"
local spelling = require "hustings.formats.spelling"
local words = require "hustings.formats.tables.words"

---@param name string
---@return boolean
local function is_plain(name)
  return not (
    words.needs_guard(name)
    or name:find "[%[%]()>|:;,'{]"
    or headings.bracketed(name)
    or headings.dashed(name)
    or headings.role(name)
    or words.rank(name)
    or headings.rank(name)
    or words.mark(name)
    or headings.is_candidate(name)
  )
end

---The names themselves, unless one of them could be taken for something else.
---@param export hustings.Export
---@param has_ranks boolean
---@return string[]
local function candidate_headings(export, has_ranks)
  local keys, plain, titles = {}, has_ranks and #export.names > 1, {}
  for _, name in ipairs(export.names) do
    plain = plain and is_plain(name) and not keys[spelling.key(name)]
    keys[spelling.key(name)] = true
  end
  for i, name in ipairs(export.names) do
    titles[i] = plain and name or ("%s [%s]"):format(headings.RANK_OF, name)
  end
  return titles
end

---@param export hustings.Export
---@return string[] # each name as a cell
local function name_cells(export)
  local firsts, cells, original = {}, {}, export.election:candidates()
  local approvals = export.election:with { rule = "approval" }
  for i = #export.names, 1, -1 do
    firsts[spelling.key(export.names[i])] = i
  end
  for i, name in ipairs(export.names) do
    cells[i] = words.needs_guard(name) and "'" .. name or name
    local is_word = words.is_reserved(cells[i]) or words.rank(name) and name:find "%a"
    if approvals:score(original[i]) == 0 then
      export:lose(errors.show(name) .. ", whom nobody ranks", 'layout = "candidates"')
    elseif
      is_word
      or firsts[spelling.key(name)] ~= i
      or words.tied_names(name, firsts)
      or words.is_total(name)
    then
      export:lose("the name " .. errors.show(name), 'layout = "candidates"')
    end
  end
  return cells
end

---@param export hustings.Export
---@return string[] lines
return function(export)
  local delimiter = export.format == "tsv" and "\t" or ","
  local weighted, longest = false, 0
  for numbers, _, weight in export:votes(true) do
    weighted, longest = weighted or weight ~= 1, math.max(longest, #numbers)
  end
  local cells_of = export.options.layout == "ranks" and name_cells(export)
  local titles = cells_of and {} or candidate_headings(export, longest > 0)
  for rank = 1, cells_of and math.max(longest, 2) or 0 do
    titles[rank] = "Rank " .. rank
  end
  local width, opening = #titles, weighted and "count" .. delimiter .. "weight" or "count"
  local lines = { opening .. delimiter .. rows.write(titles, delimiter) }
  -- Without the mark, Excel takes UTF-8 for a code page.
  if table.concat(export.names):find "[\x80-\xFF]" then lines[1] = "\xEF\xBB\xBF" .. lines[1] end
  local voters = 0
  for numbers, count, weight in export:votes(true) do
    local cells = {}
    for i = 1, width do
      cells[i] = cells_of and cells_of[numbers[i]] or ""
    end
    for rank, number in ipairs(cells_of and {} or numbers) do
      cells[number] = rank
    end
    -- Left empty, such a row could pass for the total of those above it.
    if #numbers == 0 and count == voters then cells[1] = 0 end
    voters = voters + count
    opening = weighted and count .. delimiter .. weight or count
    lines[#lines + 1] = opening .. delimiter .. rows.write(cells, delimiter)
  end
  return lines
end
