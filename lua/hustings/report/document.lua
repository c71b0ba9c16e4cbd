-- A report as paragraphs, lists and tables of plain text, for Markdown and LaTeX to set.
local ballots = require "hustings.report.ballots"
local changes = require "hustings.report.changes"
local outcomes = require "hustings.report.outcomes"
local plain = require "hustings.report.plain"
local question = require "hustings.report.question"
local scores = require "hustings.report.scores"
local lua_source = require "hustings.report.lua_source"
local text = require "hustings.support.text"

local document = {}

---@class hustings.Row
---@field [integer] string a cell
---@field bold table<integer, boolean>? by column
---@field prose table<integer, boolean>? in a header, the columns of words; by default the first

---A paragraph, and perhaps the list or table that it leads to. A first row is the header.
---@class hustings.Block
---@field paragraph string
---@field items string[]?
---@field rows hustings.Row[]?

---@param sheet hustings.Sheet
---@return hustings.Row[] # with the winners, and the scores that reach a quota, in bold
function document.rows(sheet)
  local rows = { { "Candidate" } }
  for c, column in ipairs(sheet.columns) do
    rows[1][c + 1] = column.label:gsub("^%l", string.upper)
  end
  for r, candidate in ipairs(sheet.rows) do
    local row = { text.printable(candidate.name), bold = { candidate.wins } }
    for c, score in ipairs(candidate.scores) do
      row[c + 1], row.bold[c + 1] = text.number(score), candidate.reaches[c]
    end
    rows[r + 1] = row
  end
  return rows
end

---@param blocks hustings.Block[]
---@param sheets hustings.Sheet[]
local function add_sheets(blocks, sheets)
  for _, sheet in ipairs(sheets) do
    local e, lead = sheet.election, sheet.label .. ": " .. sheet.words
    local caption = e and ("%s (%s)."):format(lead, plain.heading(e)) or lead .. "."
    local notes = e and table.concat(scores.notes(sheet), " ") or ""
    blocks[#blocks + 1] = { paragraph = caption, rows = e and document.rows(sheet) }
    blocks[#blocks + 1] = notes ~= "" and { paragraph = notes } or nil
  end
end

---@param blocks hustings.Block[]
---@param warnings string[]
---@return hustings.Block[] blocks
function document.add_warnings(blocks, warnings)
  for _, sentence in ipairs(plain.warnings(warnings)) do
    blocks[#blocks + 1] = { paragraph = sentence }
  end
  return blocks
end

---@param e hustings.Election
---@param limits hustings.Limits
---@return hustings.Block[]
function document.election(e, limits)
  local sheets = scores.sheets(outcomes.election(e), limits)
  local blocks = ballots.blocks(e, limits.ballots)
  add_sheets(blocks, sheets)
  return document.add_warnings(blocks, e:warnings())
end

---@param r hustings.Result
---@param limits hustings.Limits
---@return hustings.Block[]
function document.result(r, limits)
  local sheets = scores.sheets(outcomes.result(r), limits, r.target)
  local items, rest = changes.in_words(r, limits.changes)
  items[#items + 1] = rest
  local blocks = { { paragraph = plain.verdict(r), items = items[1] and items } }
  blocks[2] = r.reason and { paragraph = plain.reason(r) }
  text.append(blocks, ballots.blocks(r.original, limits.ballots, question.of_result(r)))
  add_sheets(blocks, sheets)
  return document.add_warnings(blocks, r.warnings)
end

---@alias hustings.Solution { result: hustings.Result, certificate: any }

---@param label string
---@param value any
---@return hustings.Block
local function value_block(label, value)
  local one_line = lua_source.of(value):gsub(",?\n *}", " }"):gsub("\n *", " ")
  return { paragraph = ("%s: %s"):format(label, one_line) }
end

---@param instance hustings.Instance
---@param limits hustings.Limits
---@param solution hustings.Solution? to stand in place of the scores
---@return hustings.Block[]
function document.instance(instance, limits, solution)
  local q, most = question.of_instance(instance), limits.ballots
  local blocks = {
    { paragraph = ("Instance: %s."):format(text.printable(tostring(instance))) },
    value_block("Source", instance.source),
    { paragraph = plain.question(q) },
  }
  text.append(blocks, ballots.blocks(q.original, most, q))
  if solution then
    limits.ballots = nil
    text.append(blocks, document.result(solution.result, limits))
    blocks[#blocks + 1] = solution.certificate and value_block("Certificate", solution.certificate)
    return blocks
  end
  add_sheets(blocks, scores.sheets({ outcomes.before(q) }, limits, q.target))
  return document.add_warnings(blocks, q.original:warnings())
end

---Reads the options of a report that can show ballots.
---@param options any
---@param format string
---@param defaults hustings.Limits
---@param ... string the format's other options
---@return hustings.Limits
function document.limits(options, format, defaults, ...)
  local limits = scores.limits(options, format, defaults, "ballots", ...)
  local wanted = (options or {}).ballots
  limits.ballots = ballots.limit(wanted == nil and defaults.ballots or wanted)
  return limits
end

return document
