-- A row for each mark: the voter, the rank and the candidate.
local Repairs = require "hustings.formats.repairs"
local SURE = require "hustings.formats.tables.layouts.sureness"
local columns = require "hustings.formats.tables.columns"
local errors = require "hustings.support.errors"
local headings = require "hustings.formats.tables.headings"
local spelling = require "hustings.formats.spelling"
local words = require "hustings.formats.tables.words"

local set = spelling.set

local long = { taken = "Columns taken, with a row for each mark" }

---For each part, the words that may head it, the likeliest first.
local VOTER = {
  set "voter|ballot|cvr|respondent|elector|judge|participant|user|wähler",
  set "record|response|session|submission|person|member|student|id|uuid|email|name",
}
local CANDIDATE = {
  set "candidate|option|alternative|nominee|kandidat|candidat|candidato",
  set "choice|selection|item|project|answer|mark|vote|name",
}
local RANK = { set "rank|ranking|preference|pref|rang", set "position|place|order|priority|choice" }
local SCORE = { set "score|rating|points|stars|grade" }
local VERDICT = { set "approved|approve|approves|approval|selected|marked|value|vote" }
---A ballot's number may start again in each of these.
local PLACE = set "batch|tabulator|precinct|box|scanner"
local LABELS = set "id|number|no|code|label|title|text|description|key"
local IDS = set "id|voter"
local DETAILS = set "style|type|party|count|weight"

---@param sheet hustings.Sheet
---@param used table<hustings.Column, true> gets the column
---@param tiers table<string, true>[]
---@param fits fun(column: hustings.Column): any
---@return hustings.Column? # one that holds text, if there is a choice
local function find(sheet, used, tiers, fits)
  for _, tier in ipairs(tiers) do
    local found = columns.where(sheet.open, function(column)
      local heading = column.heading
      local is_free = not (used[column] or column.role == "bookkeeping" or column.role == "contest")
      return is_free
        and #heading < 40
        and not (heading:find "%d" or headings.rank(heading) or headings.mention(heading, DETAILS))
        and headings.mention(heading, tier)
        and fits(column)
    end)
    if found[1] then
      local best = tiers == CANDIDATE and found[2] and columns.is_numeric(found[1]) and found[2]
        or found[1]
      used[best] = true
      return best
    end
  end
end

---"Option" and "Candidate name" head a column of candidates, but "Option A" heads one candidate's.
---@param heading string
---@param tiers table<string, true>[]
---@return boolean
local function says_only(heading, tiers)
  local last = table.remove(words.split(heading))
  return tiers[1][last] or tiers[2][last] or LABELS[last] or false
end

---@param column hustings.Column
---@return boolean
local function holds_ranks(column)
  return column.numbers > column.texts
end

---@param column hustings.Column
---@return boolean
local function holds_verdicts(column)
  return column.cells[1] and column.highest <= 1 and column.texts == column.ticks
end

---@param sheet hustings.Sheet
---@param plan table
---@param score hustings.Column?
---@return string?
local function doubt_of(sheet, plan, score)
  if score and not plan.rank then
    return ("column %s holds scores, which are not read as ranks"):format(
      errors.show(score.heading)
    )
  elseif not (plan.rank or sheet.approves) then
    return 'the table has a row for each mark but no ranks; for approvals give rule = "approval"'
  end
end

---@param sheet hustings.Sheet
---@return hustings.Plan?
local function propose(sheet)
  -- Headings such as "Rank 2" or "Mayor [Ash]" belong to a table with a ballot in each row.
  local wide = columns.where(sheet.open, function(column)
    local heading = column.heading
    return headings.rank(heading) or headings.bracketed(heading) or heading:find "%d$"
  end)
  if wide[2] and sheet.options.layout ~= "long" then return nil end
  local used, plan, is_told = {}, { helpers = {}, places = {} }, sheet.options.layout == "long"
  plan.rank = find(sheet, used, RANK, function(column)
    return holds_ranks(column) and not headings.mention(column.heading, IDS)
  end)
  plan.voter = find(sheet, used, VOTER, function(column)
    local is_sure = is_told or plan.rank and headings.mention(column.heading, VOTER[1])
    return not headings.mention(column.heading, CANDIDATE[1])
      and not headings.mention(column.heading, PLACE)
      and (columns.has_repeats(column) or is_sure and #sheet.all == 3)
  end)
  plan.candidate = plan.voter
    and find(sheet, used, CANDIDATE, function(column)
      if not says_only(column.heading, CANDIDATE) then return false end
      local recurs = #column.cells <= 4 or columns.has_repeats(column) or is_told
      if not recurs or table.concat(column.cells):find "[;>]" and not plan.rank then
        return false
      end
      local is_id = plan.rank and headings.mention(column.heading, IDS)
      return column.texts > column.ticks or is_id or headings.mention(column.heading, CANDIDATE[1])
    end)
  if not plan.candidate then return nil end
  local score = find(sheet, used, SCORE, holds_ranks)
  plan.verdict = find(sheet, used, VERDICT, holds_verdicts)
  plan.columns = { plan.voter, plan.candidate, plan.rank or plan.verdict }
  for _, column in ipairs(sheet.open) do
    local flag = table.concat(words.split(column.heading)):match "^i?s?(%a+ervote)d?$"
    if flag == "overvote" or flag == "undervote" then
      plan[flag], plan.helpers[#plan.helpers + 1] = column, column
    end
    if headings.mention(column.heading, PLACE) then table.insert(plan.places, column) end
  end
  plan.helpers[#plan.helpers + 1] = plan.verdict
  plan.doubt = doubt_of(sheet, plan, score)
  local is_named = headings.mention(plan.candidate.heading, CANDIDATE[1])
  plan.sureness = is_named and (plan.rank or score or plan.verdict) and SURE.HEADINGS
    or plan.rank and headings.mention(plan.voter.heading, VOTER[1]) and headings.mention(
      plan.rank.heading,
      RANK[1]
    ) and SURE.PATTERN
    or SURE.GUESS
  return plan
end

long.proposals = { propose }

---@param choices hustings.Choices
---@param column hustings.Column
---@param row hustings.Row
---@return boolean
local function is_set(choices, column, row)
  local cell = row[column.index] or ""
  return choices.sheet.rank_in(cell) == 1 or choices.sheet.mark_in(cell) == "tick"
end

---@param choices hustings.Choices
---@param plan table
---@param row hustings.Row
---@return number? # nothing if the row ranks nobody
local function rank_in(choices, plan, row)
  if plan.verdict and not is_set(choices, plan.verdict, row) then return nil end
  if not plan.rank then return 1 end
  local cell = row[plan.rank.index] or ""
  local rank = choices.sheet.rank_in(cell)
  if not rank and choices:mark(cell) ~= Repairs.SKIPPED then
    choices:refuse(plan.rank, cell, "a rank")
  end
  return rank and rank >= choices.best and rank or nil
end

---Whether the column gives the voter's ward, say, and not the candidate's: two stand in several.
---@param sheet hustings.Sheet
---@param plan table
---@param column hustings.Column
---@return boolean
local function is_voters_area(sheet, plan, column)
  if column == plan.voter or column.is_given or not headings.is_area(column.heading) then
    return false
  end
  local areas, everywhere = {}, nil
  for row in sheet.scan() do
    local name, area = row[plan.candidate.index] or "", row[column.index] or ""
    if row.line > sheet.header.line and area ~= "" and not sheet.mark_in(name) then
      areas[name] = areas[name] or area
      everywhere = everywhere or areas[name] ~= area and name
      if areas[name] ~= area and name ~= everywhere then return columns.has_repeats(column) end
    end
  end
  return false
end

---A voter's rows need not be neighbours, so the ballots are added at the end.
---@param choices hustings.Choices
---@param plan hustings.Plan|table
---@return hustings.AddRow
---@return function
function long.reader(choices, plan)
  local source, by_voter, ballots = choices.sheet.source, {}, {}
  for _, column in ipairs(choices.sheet.all) do
    if is_voters_area(choices.sheet, plan, column) then table.insert(plan.places, column) end
  end
  ---@type hustings.AddRow
  local function add(row, count, weight)
    local voter, cell = row[plan.voter.index] or "", row[plan.candidate.index] or ""
    if voter == "" then source:fail("this row has no %s", errors.show(plan.voter.heading)) end
    for _, column in ipairs(plan.places) do
      voter = voter .. "\n" .. (row[column.index] or "")
    end
    local ballot = by_voter[voter]
    if not ballot then
      ballot = { line = row.line, count = count, weight = weight, zeros = false }
      by_voter[voter], ballots[#ballots + 1] = ballot, ballot
    elseif ballot.count ~= count or ballot.weight ~= weight then
      source:fail("the count or weight differs from that of the same voter on line %d", ballot.line)
    end
    local choice = plan.overvote and is_set(choices, plan.overvote, row) and Repairs.OVERVOTE
      or plan.undervote and is_set(choices, plan.undervote, row) and Repairs.SKIPPED
      or choices:named(cell, count)
    local rank = rank_in(choices, plan, row)
    ballot.zeros = ballot.zeros or not rank and plan.rank and row[plan.rank.index] == "0"
    if rank and choice ~= Repairs.SKIPPED then
      ballot[#ballot + 1] = rank
      ballot[#ballot + 1] = choice
    end
  end
  return add,
    function()
      for _, ballot in ipairs(ballots) do
        local placed = {}
        for i = 1, #ballot, 2 do
          choices.place(placed, ballot[i], ballot[i + 1])
        end
        source.line, choices.has_zero = ballot.line, ballot.zeros
        choices:add(choices:by_rule(placed), ballot.count, ballot.weight)
      end
    end
end

return long
