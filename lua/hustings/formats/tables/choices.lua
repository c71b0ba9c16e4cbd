-- The choices in a table's cells: names in any spelling, and the words that stand for none.
local Repairs = require "hustings.formats.repairs"
local columns = require "hustings.formats.tables.columns"
local errors = require "hustings.support.errors"
local spelling = require "hustings.formats.spelling"
local words = require "hustings.formats.tables.words"

local SKIPPED, OVERVOTE = Repairs.SKIPPED, Repairs.OVERVOTE

---@class hustings.Choices
---@field repairs hustings.Repairs
---@field sheet hustings.Sheet
---@field plan hustings.Plan
---@field numbers table<string, integer> by the key of a name
---@field uses table<string, integer> by spelling
---@field spellings string[] in order of appearance
---@field key fun(name: string): string
---@field best integer the best rank
---@field in_order boolean whether the plan's columns go from left to right
---@field has_zero boolean? whether the ballot in hand gave rank 0
local Choices = {}
Choices.__index = Choices

---@param name string
---@param uses integer
---@return integer
function Choices:number(name, uses)
  local key = self.key(name)
  self.numbers[key] = self.numbers[key] or self.repairs:number(name)
  if not self.uses[name] then table.insert(self.spellings, name) end
  self.uses[name] = (self.uses[name] or 0) + uses
  if not name:find "^'" then self.known[name] = self.numbers[key] end
  return self.numbers[key]
end

---@param cell string
---@return string
local function name_in(cell)
  return cell:match "^(%d+)%.0$" or words.unguarded(cell)
end

---@param cell string
---@param known "none"? what it is, if that is known
---@return integer? # what a word such as "undervote" stands for
function Choices:mark(cell, known)
  if cell == "" then return SKIPPED end
  local mark, marks = known or self.sheet.mark_in(cell), self.repairs.notes.marks
  if mark == "overvote" then return OVERVOTE end
  if mark ~= "none" then return nil end
  if not self.seen_marks[self.key(cell)] then marks[#marks + 1] = cell end
  self.seen_marks[self.key(cell)] = true
  return SKIPPED
end

---@param cell string
---@param count integer
---@return hustings.Rank
function Choices:named(cell, count)
  if cell == "" then return SKIPPED end
  local number = self.known[cell]
  if number then
    self.uses[cell] = self.uses[cell] + count
    return number
  end
  local name = name_in(cell)
  if self.numbers[self.key(name)] then return self:number(name, count) end
  if name:find "^0+$" and not cell:find "^'" and self.repairs.notes.policy.zeros == "unranked" then
    self.has_zero = true
    return SKIPPED
  end
  if cell:find "^#%u[%u/0]+[!?]$" then
    self.repairs.source:fail("%s is a spreadsheet's error, not a name", cell)
  end
  local meaning = self.plan.is_own and not words.is_reserved(cell) and self.sheet.mark_in(cell)
  if (meaning == "none" or meaning == "overvote") and not self.repairs.builder.fixed then
    self.repairs:remark(
      "%s was read as a candidate, as Hustings writes one. If not, give the option exclude.",
      errors.show(name)
    )
    return self:number(name, count)
  end
  local mark = self:mark(cell, cell:find "^%-%d+$" and "none")
  local tied = not mark and words.tied_names(cell, self.alone)
  for i, member in ipairs(tied or {}) do
    tied[i] = self:mark(member) or self:number(member, count)
  end
  return mark or tied or self:number(name, count)
end

---The names that a cell lists. A declared name may hold the separator, and so may brackets.
---@param cell string
---@return string[]
function Choices:parts(cell)
  local parts, separator = {}, self.plan.separator
  if cell:find "^%[.*%]$" then cell = cell:sub(2, -2):gsub('"', "") end
  for part in (cell .. separator):gmatch("([^" .. separator .. "]*)" .. separator) do
    local last = parts[#parts]
    local whole = last
      and (self.repairs.builder.fixed or last:find "%(")
      and last .. separator .. part
    local is_open = whole and separator == "," and last:find "%([^()]*$" and cell:find "%)"
    if is_open or whole and self.numbers[self.key(whole)] then
      parts[#parts] = spelling.trim(whole)
    else
      parts[#parts + 1] = spelling.trim(part)
    end
  end
  return parts
end

---@param placed table<number, integer[]> candidates by rank
---@param rank number
---@param choice hustings.Rank
function Choices.place(placed, rank, choice)
  if type(choice) == "table" then
    placed[rank] = table.move(choice, 1, #choice, #(placed[rank] or {}) + 1, placed[rank] or {})
  elseif placed[rank] then
    table.insert(placed[rank], choice)
  else
    placed[rank] = { choice }
  end
end

---@param placed table<number, integer[]> candidates by rank
---@param first integer the best rank
---@return hustings.Rank[]
function Choices.in_rank_order(placed, first)
  local given, ranks = {}, {}
  for rank in pairs(placed) do
    given[#given + 1] = rank
  end
  table.sort(given)
  for i, rank in ipairs(given) do
    if rank > (given[i - 1] or first - 1) + 1 then ranks[#ranks + 1] = SKIPPED end
    ranks[#ranks + 1] = placed[rank][2] and placed[rank] or placed[rank][1]
  end
  return ranks
end

---Under approval, candidates who all have rank 1 are no tie.
---@param placed table<number, integer[]> candidates by rank
---@return hustings.Rank[]
function Choices:by_rule(placed)
  local ranks = Choices.in_rank_order(placed, self.best)
  return self.sheet.approves and #ranks == 1 and placed[1] or ranks
end

---@param ranks hustings.Rank[]
---@param count integer
---@param weight integer
function Choices:add(ranks, count, weight)
  local notes = self.repairs.notes
  self.repairs:add(ranks, count, weight)
  if self.has_zero then notes.zeros = notes.zeros + count end
  self.has_zero = false
end

---@param column hustings.Column
---@param cell string
---@param expected string
function Choices:refuse(column, cell, expected)
  local label = errors.show(columns.label(column))
  self.repairs.source:fail("%s in column %s is not %s", errors.show(cell), label, expected)
end

---Gives each candidate the commonest of their spellings.
function Choices:finish()
  local builder, notes = self.repairs.builder, self.repairs.notes
  for _, name in ipairs(self.spellings) do
    local number = self.numbers[self.key(name)]
    local held = builder.names[number]
    if name ~= held and not builder.fixed and self.uses[name] > self.uses[held] then
      builder.names[number], builder.numbers[held], builder.numbers[name] = name, nil, number
    end
  end
  for _, name in ipairs(self.spellings) do
    if not builder.numbers[name] then
      table.insert(notes.respelled, name)
      self.repairs.aliases[name] = builder.names[self.numbers[self.key(name)]]
    end
  end
end

---@param repairs hustings.Repairs
---@param sheet hustings.Sheet
---@param plan hustings.Plan
---@return hustings.Choices
function Choices.new(repairs, sheet, plan)
  local options = repairs.options
  local self = setmetatable({ repairs = repairs, sheet = sheet, plan = plan }, Choices)
  self.known, repairs.merges_ids = {}, not (plan.names or plan.is_own) and options.case ~= "keep"
  self.numbers, self.uses, self.spellings, self.alone, self.seen_marks = {}, {}, {}, {}, {}
  self.key =
    words.remembered((options.case == "keep" or plan.keeps_case) and spelling.trim or spelling.key)
  self.best, self.in_order = repairs.notes.policy.zeros == "best" and 0 or 1, true
  for _, name in ipairs(options.candidates or {}) do
    self.alone[spelling.key(tostring(name))] = self:number(tostring(name), 0)
  end
  repairs.builder.fixed = options.candidates ~= nil
  for i, column in ipairs(plan.columns) do
    for _, cell in ipairs(column.cells) do
      for _, part in ipairs(plan.separator and self:parts(cell) or { cell }) do
        if not part:find "\n" then self.alone[spelling.key(part)] = true end
      end
    end
    self.in_order = self.in_order and (i == 1 or column.index > plan.columns[i - 1].index)
  end
  return self
end

return Choices
