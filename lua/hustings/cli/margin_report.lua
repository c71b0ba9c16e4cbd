-- What `hustings margin` says: whole in any format, or in words as the costs come.
local definitions = require "hustings.attacks.definitions"
local plain = require "hustings.report.plain"
local text = require "hustings.support.text"
local turns = require "hustings.cli.turns"

local margin_report = {}

local MOST_IN_A_ROW = 3
local POSSIBLE = { yes = "possible", no = "impossible", unknown = "unknown" }

---@alias hustings.Spoiler { candidate: string, winners: string[] }

---@class hustings.Margin
---@field before hustings.Outcome among those who stand
---@field question hustings.Question without a goal
---@field defeat hustings.Cost
---@field spoilers hustings.Spoiler[]? where candidates are added or deleted
---@field elect hustings.Cost[]

---@param found hustings.Margin
---@param known hustings.Cost
---@return string
local function cost_of(found, known)
  if known.status == "no" or found.question.attack.splits then return POSSIBLE[known.status] end
  local bound = text.number(known.lower_bound)
  if known.status == "unknown" then return "at least " .. bound end
  return (known.optimal and "" or bound .. " to ") .. text.number(known.cost)
end

---@param known hustings.Cost
---@param most number
---@return string
local function picked_in(known, most)
  return known.picked and known.picked[1] and text.list(known.picked, most) or ""
end

---@param found hustings.Margin
---@return string # such as "Deleted"
local function fate(found)
  return (found.question.fate:gsub("^%l", string.upper))
end

---@param found hustings.Margin
---@param costs hustings.Cost[]
---@return string[][] # cheapest first, under a header
local function rows_of(found, costs)
  local named = definitions.picks_candidates(found.question.attack)
  local heading = found.question.attack.splits and "To elect" or "Cost to elect"
  local rows = { { "Candidate", heading, named and fate(found) or nil } }
  for i, known in ipairs(turns.by_cost(costs)) do
    local picked = named and picked_in(known, MOST_IN_A_ROW) or nil
    rows[i + 1] = { text.printable(known.target), cost_of(found, known), picked }
  end
  return rows
end

---@param rows string[][]
---@return string # with any third column set to the left, as it holds names
local function in_columns(rows)
  local pairs_only = {}
  for i, row in ipairs(rows) do
    pairs_only[i] = { row[1], row[2] }
  end
  local lines = text.columns(pairs_only)
  for i, row in ipairs(rows) do
    lines[i] = "  " .. lines[i] .. ((row[3] or "") ~= "" and "  " .. row[3] or "") .. "\n"
  end
  return table.concat(lines)
end

---@param found hustings.Margin
---@return string[] sentences
local function of_spoilers(found)
  local enters, sentences = found.question.spoilers, {}
  for i, spoiler in ipairs(found.spoilers or {}) do
    sentences[i] = ("If only %s %s, %s %s."):format(
      text.printable(spoiler.candidate),
      enters and "enters" or "withdraws",
      text.list(spoiler.winners),
      spoiler.winners[2] and "tie" or "wins"
    )
  end
  if sentences[1] or not found.spoilers then return sentences end
  local none = enters and "spoiler's entry" or "loser's withdrawal"
  return { ("No single %s changes who wins."):format(none) }
end

---@param found hustings.Margin
---@return string # the lines above the margin, which need no search
function margin_report.opening(found)
  local lines = { plain.heading(found.before.election), found.before.words .. "." }
  return table.concat(text.append(lines, of_spoilers(found)), "\n") .. "\n"
end

---@param found hustings.Margin
---@return string
function margin_report.verdict(found)
  local cost, doing = cost_of(found, found.defeat), found.question.doing
  local target, picked = text.printable(found.defeat.target), picked_in(found.defeat, math.huge)
  local verdict = found.question.attack.splits
      and ("Defeating %s by %s: %s."):format(target, doing, cost)
    or ("Margin of victory: %s (the least cost of %s that defeats %s)."):format(cost, doing, target)
  if picked == "" then return verdict end
  return ("%s\n%s: %s."):format(verdict, fate(found), (picked:gsub("%.$", "")))
end

---Each batch is a table of its own that says how many are to come, lest it pass for the ranking.
---@param found hustings.Margin
---@return fun(all: boolean?): string # gives the costs that have become final, or all that are left
function margin_report.rows_in_batches(found)
  local left = found.elect
  return function(all)
    local ready, open = {}, {}
    for _, known in ipairs(left) do
      table.insert((all or known.final) and ready or open, known)
    end
    left = open
    if not ready[1] then return "" end
    local lines = in_columns(rows_of(found, ready))
    if not open[1] then return lines end
    local rest = "Still to prove: %s, who may cost more or less than these.\n"
    return lines .. rest:format(text.count(#open, "candidate"))
  end
end

---@param found hustings.Margin
---@return string
local function in_json(found)
  local json, e, elect = require "hustings.report.json", found.before.election, {}
  local keys = "target status cost optimal lower_bound picked"
  for i, known in ipairs(found.elect) do
    elect[i] = json.object(keys, known)
  end
  local spoilers = found.spoilers and {}
  for i, spoiler in ipairs(found.spoilers or {}) do
    spoilers[i] = json.object("candidate winners", spoiler)
  end
  local fields = "margin winners level attack winner_model defeat elect warnings tie_break spoilers"
  return json.encode(json.object(fields, {
    attack = found.question.attack.name,
    winner_model = found.question.options.winner_model or "unique",
    tie_break = found.question.tie_break,
    spoilers = spoilers,
    margin = found.defeat.optimal and found.defeat.cost or nil,
    winners = e:winners(),
    level = e:level(),
    defeat = json.object(keys, found.defeat),
    elect = elect,
    warnings = e:warnings(),
  }))
end

---@param found hustings.Margin
---@param format "json"|"markdown"|"latex"|nil
---@param options hustings.LatexOptions
---@return string
function margin_report.whole(found, format, options)
  if format == "json" then return in_json(found) end
  local e = found.before.election
  if not format then
    local parts = {
      margin_report.opening(found),
      margin_report.verdict(found),
      "\n",
      margin_report.rows_in_batches(found)(true),
    }
    for _, warning in ipairs(plain.warnings(e:warnings())) do
      parts[#parts + 1] = warning .. "\n"
    end
    return table.concat(parts)
  end
  local sentences =
    text.append(of_spoilers(found), { (margin_report.verdict(found):gsub("\n", " ")) })
  local blocks = require("hustings.report.document").add_warnings({
    { paragraph = ("Outcome: %s (%s)."):format(found.before.words, plain.heading(e)) },
    {
      paragraph = table.concat(sentences, " "),
      rows = found.elect[1] and rows_of(found, found.elect),
    },
  }, e:warnings())
  return require("hustings.report." .. format).set(blocks, options)
end

return margin_report
