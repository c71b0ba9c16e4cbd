-- What the words in cells mean.
local spelling = require "hustings.formats.spelling"

local set = spelling.set

local words = {}

local ORDINALS = {}
for _, list in ipairs {
  "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    .. "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
  "erste zweite dritte vierte fünfte sechste",
  "premier deuxième troisième quatrième cinquième sixième",
  "primera segunda tercera cuarta quinta sexta",
} do
  local rank = 0
  for word in list:gmatch "[^ ]+" do
    rank = rank + 1
    ORDINALS[spelling.key(word)] = rank
  end
end
local CARDINALS = { one = 1, two = 2, three = 3, four = 4, five = 5, six = 6, seven = 7, eight = 8 }
local SUFFIXES = set "st|nd|rd|th|e|er|re|ère|ème|eme|de|ste|º|ª|°"
words.RANK_WORDS = set [[choice|rank|ranked|ranking|preference|pref|place|priority|pick|position
  |wahl|rang|platz|präferenz|choix|keuze|voorkeur|opción|preferencia|scelta]]

---How a counting machine or a survey says that the voter saw a rank and left it empty.
local UNDERVOTE =
  set [[undervote|under vote|undervoted|under voted|undervotes|under|skipped|skip|blank
  |skipped rank|skipped ranking|skipped choice|skipped vote|left blank|blank vote|no mark|unmarked]]
---No table that Hustings wrote has one of these for a name, so the list may not grow.
local RESERVED = set [[undervote|under vote|under-vote|undervoted|under|skipped|skip|blank|(blank)
  |-|--|---|–|—|.|n/a|#n/a|na|nan|null|none|(none)|empty|unranked|not ranked|no rank|no ranking
  |no choice|no preference|no selection|no vote|no answer|no response|do not rank
  |overvote|over vote|over-vote|overvoted|over|(overvote)]]
local NO_CHOICE = set "no opinion|not voted|did not vote|exhausted"
local OVERVOTE =
  set "overvote|over vote|overvoted|over voted|overvotes|over|overvoted rank|overvoted ranking"
local TICKS = set "x|✓|✔|yes|y|true|approve|approved|checked|selected"
local CROSSES = set "no|n|false|unchecked|not selected|disapprove|disapproved|not approved"

local TOTALS = set "total|totals|grand total|sum|subtotal|total ballots|total votes|summe|gesamt"
local REMARKS = {
  "^#%s",
  "^```",
  "^[-=_*][-=_*][-=_*][-=_*]+$",
  "^source:",
  "^notes?:",
  "^generated",
  "^exported",
  "^printed",
  "^end of ",
}

---Remembers the answers, since a file repeats its few spellings.
---@generic T
---@param compute fun(written: string): T
---@return fun(written: string): T
function words.remembered(compute)
  local answers = {}
  return function(written)
    if answers[written] == nil then answers[written] = compute(written) or false end
    return answers[written]
  end
end

---"BallotStyle_2" as { "ballot", "style", "2" }.
---@param written string
---@return string[]
function words.split(written)
  local list = {}
  written = written:gsub("(%l)(%u)", "%1 %2"):gsub("(%a)(%d)", "%1 %2"):gsub("#", " # ")
  for word in spelling.key(written):gmatch "[%w#\x80-\xFF]+" do
    local digits, rest = word:match "^(%d+)(%D.*)"
    if digits and not SUFFIXES[rest] then
      list[#list + 1], word = digits, rest
    end
    list[#list + 1] = word
  end
  return list
end

---@param word string?
---@return integer? number
---@return boolean? is_ordinal
function words.number_in(word)
  local digits, suffix = (word or ""):match "^(%d+)(%D*)$"
  if not digits then return ORDINALS[word] or CARDINALS[word], ORDINALS[word] ~= nil end
  return #digits < 10 and tonumber(digits) or nil, suffix ~= ""
end

---The rank in a cell such as "2", "2.0", "2nd", "Second choice" or "2 (good)".
---@param cell string
---@return number?
function words.rank(cell)
  local figure = spelling.number(cell:match "^(%d+),0+$" or cell:match "^'?%+?(.*)")
  if figure then return figure end
  if #cell > 60 or not cell:find "^[%w#\x80-\xFF]" then return nil end
  local rank
  for _, word in ipairs(words.split((cell:gsub(" *%(%D*%)$", ""):gsub(" [-=] %D*$", "")))) do
    local number = words.number_in(word)
    if number and rank or not (number or words.RANK_WORDS[word] or word == "#") then return nil end
    rank = rank or number
  end
  return rank
end

---"Under_Vote", "[under-vote]" and "UNDER VOTE (0)" as "under vote".
---@param cell string
---@return string
local function plain(cell)
  local key = spelling.key(cell)
  key = key:match "^(%a+er.?vote) ?%(" or key:match "^[(%[<*_$]+(%a.*)" or key
  return (key:gsub("(%a)[)%]>*_]+$", "%1"):gsub("(%a)[-_](%a)", "%1 %2"))
end

---@param cell string
---@return boolean
function words.is_undervote(cell)
  return UNDERVOTE[plain(cell)] or cell:find "^%-1%.?0?$" ~= nil or cell:find "^%-99+$" ~= nil
end

---@param cell string
---@return "none"|"overvote"|"tick"|"cross"|nil
function words.mark(cell)
  local key = plain(cell)
  return OVERVOTE[key] and "overvote"
    or (key == "" or RESERVED[key] or NO_CHOICE[key] or words.is_undervote(cell)) and "none"
    or TICKS[key] and "tick"
    or CROSSES[key] and "cross"
    or nil
end

---@param cell string
---@return boolean # whether it is a mark even in a table that Hustings wrote
function words.is_reserved(cell)
  return RESERVED[spelling.key(cell)] ~= nil
end

---Names that share a cell are tied, if each also stands alone somewhere. Between lines and bars
---they need not, unless the lines are one name that was wrapped.
---@param cell string
---@param alone table<string, any> by the key of a name
---@return string[]?
function words.tied_names(cell, alone)
  if cell:find "\n" and (alone[spelling.key(cell)] or cell:find "\n%s*%(") then return nil end
  for separator in ("\n|=;/,"):gmatch "." do
    local names, known = {}, cell:find(separator, 1, true)
    for part in (known and cell or ""):gmatch("[^" .. separator .. "]+") do
      names[#names + 1] = spelling.trim(part)
      known = known
        and names[#names] ~= ""
        and (separator:find "[\n|]" or alone[spelling.key(part)])
    end
    if known and #names > 1 then return names end
  end
end

---@param cell string
---@return boolean
function words.is_total(cell)
  return #cell > 2 and #cell < 20 and TOTALS[cell:lower():gsub(" ?:$", "")] ~= nil
end

---The cell that calls the row a total: its first, or any in the last row.
---@param row hustings.Row
---@return string?
function words.total_in(row)
  for _, cell in ipairs(row) do
    if words.is_total(cell) then return cell end
    if cell ~= "" and not row.is_last then return nil end
  end
end

---@param cell string the only one in its row
---@return boolean
function words.is_remark(cell)
  local key = spelling.key(cell)
  for _, pattern in ipairs(REMARKS) do
    if key:find(pattern) then return true end
  end
  return key:find "^%(?%d+ rows?%f[%A]" ~= nil or key:find "^total[%a ]*:? %d" ~= nil
end

local MONTHS = set "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"

---Whether a spreadsheet would take the name for a formula, a number, a date or a truth value.
---@param name string
---@return boolean
function words.needs_guard(name)
  local key = name:lower():match "^'*(.*)"
  return key:find "^[-=+@#$.(%d]" ~= nil
    or key == "true"
    or key == "false"
    or MONTHS[key:sub(1, 3)] ~= nil and key:find "^%a+[-/. ]*%d" ~= nil
end

---A name without the apostrophe that keeps it text in a spreadsheet.
---@param cell string
---@return string
function words.unguarded(cell)
  return cell:find "^'" and words.needs_guard(cell) and cell:sub(2) or cell
end

return words
