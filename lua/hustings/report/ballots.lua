-- The table that a proof displays: ballots, with their counts, weights and prices.
local definitions = require "hustings.attacks.definitions"
local election = require "hustings.elections"
local errors = require "hustings.support.errors"
local notation = require "hustings.elections.notation"
local prices = require "hustings.report.prices"
local text = require "hustings.support.text"

local ballots = {}

local HEADINGS = { "Vote", "Voters", "Weight", "Ballot", "Price" }
local IS_PROSE = { Ballot = true, Price = true }

---@param price number
---@return string
local function amount(price)
  return price == math.huge and "forbidden" or text.number(math.tointeger(price))
end

---@param entry hustings.Entry
---@param attack hustings.Attack
---@return string # what it pays for
local function label(entry, attack)
  if entry[2] then return text.printable(entry[2] .. " past " .. entry[1]) end
  return (attack.needs_line and "%+d" or "by %d"):format(entry[1])
end

---The commonest price is given once, at the end, if that saves anything.
---@param entries hustings.Entry[]
---@param attack hustings.Attack
---@return string
local function listed(entries, attack)
  local times, commonest, phrases = {}, entries[1].price, {}
  for _, entry in ipairs(entries) do
    times[entry.price] = (times[entry.price] or 0) + 1
    if times[entry.price] > times[commonest] then commonest = entry.price end
  end
  local grouped = times[commonest] > 2
  for _, entry in ipairs(entries) do
    if not grouped or entry.price ~= commonest then
      phrases[#phrases + 1] = ("%s: %s"):format(label(entry, attack), amount(entry.price))
    end
  end
  if grouped then
    local subject = phrases[1] and "any other" or entries[1][2] and "any swap" or "any amount"
    phrases[#phrases + 1] = ("%s: %s"):format(subject, amount(commonest))
  end
  return table.concat(phrases, "; ")
end

---@param q hustings.Question
---@param index integer
---@param entries hustings.Entry[]? those of that vote
---@return string
local function price_cell(q, index, entries)
  if not entries then return "(cannot change)" end
  local attack, given, price = q.attack, q.options.price, entries[1].price
  if not entries[1][1] then return amount(price) end
  if type(given) == "function" or type(prices.at(given, index)) == "table" then
    return listed(entries, attack)
  end
  local unit = attack.shows_swaps and "swap" or attack.needs_line and "approval" or "place"
  return amount(price) .. (price ~= math.huge and " per " .. unit or "")
end

---@param blocks hustings.Block[]
---@param title string
---@param e hustings.Election
---@param most integer
---@param priced hustings.Question? if it puts a price on these votes
local function add_votes(blocks, title, e, most, priced)
  local unordered, votes = not election.rule_details(e).ranked, {}
  local asked = priced and prices.asked(priced, most)
  local shown = { Vote = true, Ballot = true, Price = priced }
  for index = 1, math.min(#e, most) do
    local vote = e:vote(index)
    local ballot = notation.vote({ ranking = vote.ranking, approved = vote.approved }, unordered)
    votes[index] = {
      Vote = tostring(index),
      Voters = text.number(vote.count),
      Weight = text.number(vote.weight),
      Ballot = ballot:gsub("^|", "(nobody) |"):gsub(" |$", ""),
      Price = priced and price_cell(priced, index, asked[index]),
    }
    shown.Voters, shown.Weight = shown.Voters or vote.count ~= 1, shown.Weight or vote.weight ~= 1
  end
  local rows = { { prose = {} } }
  for _, heading in ipairs(HEADINGS) do
    if shown[heading] then
      local column, is_number = #rows[1] + 1, true
      rows[1][column] = heading
      for index, vote in ipairs(votes) do
        rows[index + 1] = rows[index + 1] or {}
        rows[index + 1][column] = vote[heading]
        is_number = is_number and heading == "Price" and not vote.Price:find " "
      end
      rows[1].prose[column] = IS_PROSE[heading] and not is_number or false
    end
  end
  local each = shown.Voters and (shown.Weight or priced) and " (figures are for each voter)" or ""
  local paragraph = votes[1] and title .. each .. ":" or title .. ": none."
  blocks[#blocks + 1] = { paragraph = paragraph, rows = votes[1] and rows }
  blocks[#blocks + 1] = #e > most and { paragraph = text.omitted(#e - most, "vote") } or nil
end

---@param q hustings.Question
---@return hustings.Block
local function candidate_prices(q)
  local rows, asked, names = { { "Candidate", "Price" } }, prices.asked(q)
  for i, name in ipairs(names) do
    rows[i + 1] = { text.printable(name), amount(asked[name][1].price) }
  end
  return { paragraph = ("Prices for %s:"):format(q.doing), rows = rows[2] and rows }
end

---@param option any `ballots`: true for all votes, or the most to show
---@return integer? most
function ballots.limit(option)
  if option == true or option == math.huge then return math.maxinteger end
  return option and errors.integer(option, "ballots", 1) or nil
end

---@param e hustings.Election
---@param most integer? votes; without it there is no table
---@param q hustings.Question? that is asked of the election
---@return hustings.Block[]
function ballots.blocks(e, most, q)
  local blocks = {}
  if not most then return blocks end
  local options = q and q.attack and q.options or {}
  local by_name = options.price and definitions.picks_candidates(q.attack)
  local priced = options.price and not by_name and q or nil
  add_votes(blocks, "Ballots", e, most, not options.pool and priced or nil)
  if options.pool then add_votes(blocks, "The pool", q.pool, most, priced) end
  if type(options.manipulators) == "table" and options.manipulators[1] then
    local weights = {}
    for i, weight in ipairs(options.manipulators) do
      weights[i] = amount(weight)
    end
    blocks[#blocks + 1] =
      { paragraph = ("Manipulators' weights: %s."):format(table.concat(weights, "; ")) }
  end
  if options.spoilers then
    blocks[#blocks + 1] =
      { paragraph = ("Spoilers: %s."):format(text.list(options.spoilers, math.huge)) }
  end
  blocks[#blocks + 1] = by_name and candidate_prices(q) or nil
  return blocks
end

return ballots
