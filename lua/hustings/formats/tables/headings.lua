-- What the words in headings mean.
local spelling = require "hustings.formats.spelling"
local words = require "hustings.formats.tables.words"

local set, split, number_in, RANK_WORDS =
  spelling.set, words.split, words.number_in, words.RANK_WORDS

local headings = {}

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

local BOOKKEEPING = set [[overvote|overvotes|overvoted|undervote|undervotes|undervoted|duplicate
  |duplicates|exhausted|skipped|blanks|spoiled|spoilt|invalid|valid|informal]]
local TICKING = set "approve|approved|approves|approval|approvals|acceptable|tick|apply"
local ORDERING = set "rank|ranked|ranking|order|ordered|preference"
local CONTESTS = set [[contest|contestid|contestname|contesttitle|contestnumber|contestno|raceid
  |racename|racetitle|officeid|officename|officetitle]]
local AREAS = set [[zone|area|site|town|township|municipality|borough|village|parish|locality
  |constituency|jurisdiction|riding|neighborhood|neighbourhood|school|campus|chapter|branch|ward
  |district|division|county|city|region|station]]
local CANDIDATES = set [[candidate|candidates|option|options|alternative|alternatives|nominee
  |kandidat|candidat|candidato]]

---Opens a heading that holds a name whatever it is: "Rank of [count]".
headings.RANK_OF = "Rank of"

---Splits a form's heading, "Question [Label]", or BetterVoting's "Race!!Label".
---@param heading string
---@return string? question
---@return string? label
function headings.bracketed(heading)
  local own = heading:match("^" .. headings.RANK_OF .. " %[(.+)%]$")
  if own then return headings.RANK_OF, spelling.trim(own) end
  local race, candidate = heading:match "^(.*[^!%s])!!([^!%s].*)"
  if race then return race, candidate end
  local label = heading:reverse():match "^%b]["
  if not label or #label == 2 then return nil end
  return spelling.trim(heading:sub(1, -#label - 1)), spelling.trim(label:reverse():sub(2, -2))
end

---The rank that a heading such as "Mayor 2nd choice" stands for, and the rest of the heading.
---@param heading string
---@return integer? rank
---@return string? contest
function headings.rank(heading)
  local question, label = headings.bracketed(heading)
  if question == headings.RANK_OF then return nil end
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
function headings.numbered(heading)
  local after, digits, before = spelling.key(heading):reverse():match "^(%D*)(%d%d?%d?%d?)(.*)"
  return digits and tonumber(digits:reverse()), digits and after .. "#" .. before
end

---The heading of one candidate at one rank, as Dominion and Clear Ballot machines write it.
---@param heading string
---@return string? name
---@return integer? rank
---@return string? contest
function headings.mark(heading)
  local contest, rank, name = heading:match "^Choice_[%d_]+:([^:]*):(%d%d?%d?):[^:]*:([^:]+)"
  if not name then
    name, rank = heading:match "^(.+)%((%d%d?%d?)%)$"
  end
  return name and spelling.trim(name), tonumber(rank or ""), contest
end

---What a counting program adds about each ballot, such as "has_duplicate_rank".
---@param heading string
---@return "overvote"|"bookkeeping"|nil # "overvote" holds the rank at which there was one
local function bookkeeping(heading)
  local joined = table.concat(split(heading), " "):gsub("%f[%a](%a+er) (vote)", "%1%2")
  if joined == "overvote rank" then return "overvote" end
  local is_short = #split(joined) <= 4
  return (
    heading:find "^has_"
    or heading:find "^is_"
    or is_short and headings.mention(joined, BOOKKEEPING)
  )
      and "bookkeeping"
    or nil
end

---What a column is, if its heading says that it holds no choices. "vague" may be a count or not.
---@param heading string
---@return "count"|"countable"|"vague"|"weight"|"detail"|"contest"|"overvote"|"bookkeeping"|nil
function headings.role(heading)
  if heading:find "%]$" then return nil end
  if heading:find "!!" then return bookkeeping((heading:gsub(".*!!", ""))) end
  local list = split(heading)
  local last, all_details, counting, weighing = list[#list], true, true, true
  if not last then return nil end
  if CONTESTS[table.concat(list)] then return "contest" end
  local kept_by_program = bookkeeping(heading)
  if kept_by_program then return kept_by_program end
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

---Splits "Question - Label" at its last dash.
---@param heading string
---@return string? question
---@return string? label
function headings.dashed(heading)
  return heading:gsub(" \xE2\x80[\x93\x94] ", " - "):match "^(.*) %- (.+)$"
end

---@param heading string
---@param wanted table<string, true>
---@return boolean
function headings.mention(heading, wanted)
  for _, word in ipairs(split(heading)) do
    if wanted[word] then return true end
  end
  return false
end

---@param heading string
---@return boolean
function headings.is_area(heading)
  return headings.mention(heading, AREAS)
end

---Whether a question asks to tick boxes, and not to order them.
---@param heading string
---@return boolean
function headings.asks_for_ticks(heading)
  return headings.mention(heading, TICKING) and not headings.mention(heading, ORDERING)
end

---Whether the heading stands over candidates, as "Candidate" and "Option name" do.
---@param heading string
---@return boolean
function headings.is_candidate(heading)
  local list = split(heading)
  return CANDIDATES[list[1]] and (#list == 1 or #list == 2 and list[2] == "name") or false
end

return headings
