-- The table of layouts: the ways in which a table can hold ballots. Each is a module that looks at
-- a sheet, proposes plans and says how sure it is of each. The surest plan is followed.

---@class hustings.Layout
---@field name string
---@field taken string how the notes introduce the columns that were taken
---@field proposals (fun(sheet: hustings.Sheet): hustings.Plan?)[]
---@field as_given (fun(sheet: hustings.Sheet, taken: hustings.Column[]): hustings.Plan?)? the plan
---when options name the layout or the columns, and no proposal fits
---@field reader (fun(choices: hustings.Choices, plan: hustings.Plan): hustings.AddRow, function?)?
---gives what takes each row, and what to call after the last
---@field turn function? in place of a reader: gives the rows of another layout, and their options

---@alias hustings.AddRow fun(row: hustings.Row, count: integer, weight: integer)

---@class hustings.Plan
---@field layout hustings.Layout
---@field sureness hustings.Sureness
---@field columns hustings.Column[] that hold the choices
---@field helpers hustings.Column[]? other columns that the layout reads
---@field doubt string? raised only if this plan is chosen
---@field names table<hustings.Column, string>? where columns stand for candidates
---@field voter hustings.Column? where a ballot has several rows
---@field separator string? between the names in a cell
---@field is_results boolean? whether the table seems to hold totals instead
---@field is_own boolean? whether Hustings wrote it, so that "No opinion" is a name
---@field keeps_case boolean?

local layouts = {}

---Among plans that are equally sure, the earlier layout wins.
layouts.names = { "marks", "long", "schedule", "ranks", "candidates", "checkboxes", "list" }

---@param name string
---@return hustings.Layout
local function layout_of(name)
  local layout = require("hustings.formats.tables.layouts." .. name)
  layout.name = name
  return layout
end

---@param sheet hustings.Sheet
---@return hustings.Plan?
function layouts.propose(sheet)
  local options, best = sheet.options, nil
  for _, name in ipairs(options.layout and { options.layout } or layouts.names) do
    local layout = layout_of(name)
    for _, proposal in ipairs(layout.proposals) do
      local plan = proposal(sheet)
      local fits = plan and (not options.columns or #plan.columns == #sheet.open)
      if fits and (not best or plan.sureness > best.sureness) then
        best, plan.layout = plan, layout
      end
    end
  end
  return best
end

---Takes every open column, for want of headings or because the options name the columns.
---@param sheet hustings.Sheet
---@return hustings.Plan?
function layouts.as_given(sheet)
  local options, taken, has_numbers = sheet.options, {}, false
  for _, column in ipairs(sheet.open) do
    if not column.role then
      taken[#taken + 1], has_numbers = column, has_numbers or column.numbers > column.texts
    end
  end
  local names = { has_numbers and "candidates" or "ranks" }
  if #taken == 1 then table.insert(names, 1, "list") end
  for _, name in ipairs(options.layout and { options.layout } or names) do
    local layout = layout_of(name)
    local plan = layout.as_given and layout.as_given(sheet, taken)
    if plan and plan.columns[1] then
      plan.layout = layout
      if name == "candidates" and not options.layout and options.header == 0 then
        plan.doubt =
          "some cells are numbers; give the option count, the option ignore or the option layout"
      end
      return plan
    end
  end
end

return layouts
