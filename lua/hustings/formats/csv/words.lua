-- What the words in headings and cells mean.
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
local RANK_WORDS = set [[choice|rank|ranked|ranking|preference|pref|place|priority|pick|position
  |wahl|rang|platz|präferenz|choix|keuze|voorkeur|opción|preferencia|scelta]]

local NO_CHOICE = set [[undervote|under vote|under-vote|undervoted|under|skipped|skip|blank|(blank)
  |-|--|---|–|—|.|n/a|#n/a|na|nan|null|none|(none)|empty|unranked|not ranked|no rank|no ranking
  |no choice|no preference|no selection|no vote|no answer|no response|do not rank]]
local OVERVOTE = set "overvote|over vote|over-vote|overvoted|over|(overvote)"
local TICKS = set "x|✓|✔|yes|y|true|approve|approved"
local CROSSES = set "no|n|false"

local COUNTED =
  set "count|counts|cnt|häufigkeit|frequency|freq|multiplicity|quantity|qty|anzahl|aantal|cantidad"
local COUNTABLE = set [[vote|votes|voter|voters|ballot|ballots|paper|papers|people|responses
  |respondents|copies|occurrences|times|tally|stimmen|voix|votos]]
local QUANTIFIERS = set "number|num|no|nr|n|of|total|how|many|#"
local VAGUE = set "#|number|num|total|amount|sum|nombre"
local WEIGHTS = set "weight|weights|weighting|shares|gewicht|poids|peso"

local DETAILS = set [[#|address|age|at|ballot|batch|bezirk|box|browser|by|card|cast|channel
  |city|code|collector|comment|comments|completed|completion|computer|contest|counting
  |country|county|created|custom|cvr|data|department|device|distribution|district|division
  |duration|e|election|elector|email|end|entry|external|feedback|file|filepath|finished|first
  |form|full|gender|group|identifier|idx|image|imprinted|in|index|ip|judge|key|language|last
  |latitude|line|location|longitude|machine|mail|member|method|modified|name|no|note|notes|nr
  |num|number|nummer|of|office|page|paper|participant|person|phone|place|points|polling
  |portion|position|precinct|progress|provider|quiz|race|rank|recipient|record|ref|reference
  |region|remade|remarks|respondent|response|row|scan|score|seconds|seq|sequence|serial
  |session|sheet|source|split|start|started|state|station|status|student|style|subject
  |submission|submitted|table|tabulator|token|total|type|unnamed|user|username|vote|voter
  |voting|ward|year|zip]]
local DETAIL_ENDINGS = set [[id|uuid|guid|timestamp|date|time|datetime|precinct|email|zeitstempel
  |horodateur|ballotid|voterid|userid]]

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
local function split(written)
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
local function number_in(word)
  local digits, suffix = (word or ""):match "^(%d+)(%D*)$"
  if not digits then return ORDINALS[word] or CARDINALS[word], ORDINALS[word] ~= nil end
  return #digits < 10 and tonumber(digits) or nil, suffix ~= ""
end

---The rank in a cell such as "2", "2.0", "2nd", "Second choice" or "2 (good)".
---@param cell string
---@return number?
function words.rank(cell)
  local plain = spelling.number(cell:match "^(%d+),0+$" or cell:match "^'?%+?(.*)")
  if plain then return plain end
  if #cell > 60 or not cell:find "^[%w#\x80-\xFF]" then return nil end
  local rank
  for _, word in ipairs(split((cell:gsub(" *%(%D*%)$", ""):gsub(" [-=] %D*$", "")))) do
    local number = number_in(word)
    if number and rank or not (number or RANK_WORDS[word] or word == "#") then return nil end
    rank = rank or number
  end
  return rank
end

---@param cell string
---@return "none"|"overvote"|"tick"|"cross"|nil
function words.mark(cell)
  local key = spelling.key(cell)
  return (key == "" or NO_CHOICE[key]) and "none"
    or OVERVOTE[key] and "overvote"
    or TICKS[key] and "tick"
    or CROSSES[key] and "cross"
    or nil
end

---Names that share a cell are tied, if each also stands alone somewhere.
---@param cell string
---@param alone table<string, any> by the key of a name
---@return string[]?
function words.tied_names(cell, alone)
  for separator in ("|=;/,"):gmatch "." do
    local names, known = {}, cell:find(separator, 1, true)
    for part in (known and cell or ""):gmatch("[^" .. separator .. "]+") do
      names[#names + 1] = spelling.trim(part)
      known = known and names[#names] ~= "" and (separator == "|" or alone[spelling.key(part)])
    end
    if known and #names > 1 then return names end
  end
end

---Opens a heading that holds a name whatever it is: "Rank of [count]".
words.RANK_OF = "Rank of"

---Splits a form's heading, "Question [Label]".
---@param heading string
---@return string? question
---@return string? label
function words.bracketed(heading)
  local own = heading:match("^" .. words.RANK_OF .. " %[(.+)%]$")
  if own then return words.RANK_OF, spelling.trim(own) end
  local label = heading:reverse():match "^%b]["
  if not label or #label == 2 then return nil end
  return spelling.trim(heading:sub(1, -#label - 1)), spelling.trim(label:reverse():sub(2, -2))
end

---The rank that a heading such as "Mayor 2nd choice" stands for, and the rest of the heading.
---@param heading string
---@return integer? rank
---@return string? contest
function words.rank_heading(heading)
  local question, label = words.bracketed(heading)
  if question == words.RANK_OF then return nil end
  local list =
    split(label and words.rank(label) and label or question and question .. " ?" or heading)
  local best, best_at, best_merit = nil, 0, 0
  for i, word in ipairs(list) do
    local number, is_ordinal = number_in(word)
    local follows = RANK_WORDS[list[i - 1]] or list[i - 1] == "#" and RANK_WORDS[list[i - 2]]
    local precedes = RANK_WORDS[list[i + 1]]
    local merit = is_ordinal and (precedes or #list == 1) and 3
      or follows and 2
      or precedes and 1
      or 0
    if number and merit > best_merit then
      best, best_at, best_merit = number, i, merit
    end
  end
  if not best then return nil end
  list[best_at] = ""
  return best, label and words.rank(label) and question or table.concat(list, " ")
end

---A heading's last number, and the rest of it: "Stimme 2" gives 2.
---@param heading string
---@return integer? number
---@return string? stem
function words.numbered_heading(heading)
  local after, digits, before = spelling.key(heading):reverse():match "^(%D*)(%d%d?%d?%d?)(.*)"
  return digits and tonumber(digits:reverse()), digits and after .. "#" .. before
end

---The heading of one candidate at one rank, as Dominion and Clear Ballot machines write it.
---@param heading string
---@return string? name
---@return integer? rank
---@return string? contest
function words.mark_heading(heading)
  local contest, rank, name = heading:match "^Choice_[%d_]+:([^:]*):(%d%d?%d?):[^:]*:([^:]+)"
  if not name then
    name, rank = heading:match "^(.+)%((%d%d?%d?)%)$"
  end
  return name and spelling.trim(name), tonumber(rank or ""), contest
end

---What a column is, if its heading says that it holds no choices. "vague" may be a count or not.
---@param heading string
---@return "count"|"countable"|"vague"|"weight"|"detail"|nil
function words.role(heading)
  if heading:find "%]$" then return nil end
  local list = split(heading)
  local last, all_details, counting, weighing = list[#list], true, true, true
  if not last then return nil end
  if #list == 1 and VAGUE[last] then return "vague" end
  for _, word in ipairs(list) do
    all_details = all_details and (DETAILS[word] or DETAIL_ENDINGS[word] or word:find "^%d+$")
    counting = counting and (COUNTED[word] or COUNTABLE[word] or QUANTIFIERS[word])
    weighing = weighing and (WEIGHTS[word] or COUNTABLE[word] or word == "voting")
  end
  if counting and (COUNTED[last] or COUNTED[list[1]]) then return "count" end
  if COUNTED[last] then return "vague" end
  if counting and (last == "n" or COUNTABLE[last] and not DETAILS[last]) then return "countable" end
  if weighing and WEIGHTS[last] then return "weight" end
  if all_details and not list[1]:find "^%d" or DETAIL_ENDINGS[last] then return "detail" end
  if heading:find "[?:]$" then return "detail" end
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

---Splits "Question - Label" at its last dash.
---@param heading string
---@return string? question
---@return string? label
function words.dashed(heading)
  return heading:gsub(" \xE2\x80[\x93\x94] ", " - "):match "^(.*) %- (.+)$"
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
