-- Tells a file's format from its first lines.
local files = require "hustings.support.files"
local refusals = require "hustings.formats.refusals"
local spelling = require "hustings.formats.spelling"

local SAMPLE = 200
local CVOTES_PARAMETERS =
  spelling.set "/candidates|/number of seats|/number of seat|/implicit ranking|/weight allowed"

---@param line string
---@return boolean
local function is_abif(line)
  local order = line:match "^%d+%s*[:*]%s*(.*)"
  if not order then return line:find '^=[^",;]+:' or line:find '^{%s*"?[%w_]+"?%s*:' end
  order = order:gsub('%b""', "x"):gsub("#.*", ""):gsub("%[%s*weight.*", "")
  return not order:find "[{|]" and (order:find "[=,%[]" or order:find "/%s*%d" or order == "")
end

---@param line string
---@return "votes"|"cells"|nil
local function look_of(line)
  if line:find "^%d%d?:%d%d[%d:. APMapm]*[,;\t]" or line:find "|.*|" then return "cells" end
  if line:find "^%d+%s*:" or line:find "^[{|]" then return "votes" end
  local sign = line:gsub('%b""', "x"):gsub("#.*", ""):gsub("\t+([>|%[])", "%1"):match "[>|%[,;\t]"
  return sign and (sign:find "[,;\t]" and "cells" or "votes")
end

---Lines that end as `a > b * 7` parse as the notation, but nobody means a candidate "b * 7".
---@param lines string[]
---@return boolean
local function has_multipliers(lines)
  local found = false
  for _, line in ipairs(lines) do
    local ranking, ends = line:gsub("#.*", ""):gsub("^.*||", ""):gsub("[^%s*]%s*%*%s*%d+%s*$", "")
    if ranking:find '[*:;,"{[\t]' then return false end
    found = found or line:find "%s||%s.*>" or ends > 0 and (line:find ">" or line:find "%D %* %d")
  end
  return found
end

---@param lines string[]
---@return boolean # whether all are like `7*a>b`, as ABIF was first written
local function has_leading_multipliers(lines)
  for _, line in ipairs(lines) do
    if not line:find "^%d+%s*%*%s*[^%s%d*][^*]*$" then return false end
  end
  return true
end

---@param source hustings.Source
---@return string format
local function detect(source)
  if source.is_archive then return "xlsx" end
  local has_parameters = false
  local extension = files.extension(source.path)
  local lines, looks = {}, { votes = 0, cells = 0 }
  for line in source:lines() do
    local key = spelling.key(line:match "^#([^:]*):" or "")
    if #lines == 0 and (key == "number alternatives" or key:find "^alternative name %d") then
      return "preflib"
    end
    has_parameters = has_parameters or #lines == 0 and CVOTES_PARAMETERS[key]
    if not line:find "^#" then lines[#lines + 1] = line:sub(1, 1000) end
    if #lines == SAMPLE then break end
  end
  local first, second = lines[1], lines[2] or ""
  if has_parameters and not (first or ""):find "^rule%s*:" then return "cvotes" end
  if not first then source:fail_at(1, "the file is empty") end
  if first:find "^candidates%s*:" or first:find "^rule%s*:" then return "notation" end
  if first:upper():find '^"?META"?[;,%s]*$' and second:find "[;,\t]" then return "pabulib" end
  if first:find '^"?VoteKit %a*Profile' then return "votekit" end
  for i = 2, math.min(#lines, 20) do
    if lines[i]:find "Ranking_1" and lines[i - 1]:find '^"?="?[,;\t]' then return "votekit" end
  end
  if extension == "cvotes" and not first:find "^%d+%s*:" then return "cvotes" end
  if first:find "^%d+[,%s]*$" and second:find "^%d+%s*," then return "preflib" end
  if first:find "^%d+ +%d+%f[%D][,%s]*$" or first:find "^%d+ +%d+%s*#" then return "blt" end
  if first:find "^%d+[,;%s]+%d+[,;%s]*$" then
    if source.text:find "\n0[,; \t\r]*\n" or source.text:find '\n"?Candidate 1"?[,;\t]' then
      return "blt"
    end
  end
  -- ABIF has lines of JSON too, but each is a whole object, and votes follow.
  local is_json = first:find '^{%s*"[^"]+"%s*:'
    and (
      #lines == 1
      or not first:find "}"
      or first:find "[,[{]$"
      or second:find "^{" and lines[#lines]:find "^{" and extension ~= "abif"
    )
  if is_json or first:find "^[{%[]$" or first:find '^%[%s*[{%["]' then return "json" end
  if first:find "^<[?!%a]" then source:fail_at(1, "%s", refusals.markup(source.text)) end
  if has_multipliers(lines) then return "cvotes" end
  if has_leading_multipliers(lines) then return "abif" end
  if #first == 45 and first:find "^%d+$" then source:fail_at(1, "%s", refusals.BALLOT_IMAGE) end
  if first:find "^%d+:%s*%d+,[%d,{}%s]*$" then return "preflib" end
  local abif = extension == "abif"
  for _, line in ipairs(lines) do
    local look = look_of(line)
    if look then looks[look] = looks[look] + 1 end
    abif = abif or is_abif(line)
  end
  if looks.cells > looks.votes then return "csv" end
  -- A single column shows no delimiter.
  if (extension == "csv" or extension == "tsv") and not look_of(first) then return "csv" end
  if abif then return "abif" end
  if looks.votes > 0 then return "notation" end
  if require("hustings.formats.tables.headings").rank(first) == 1 then return "csv" end
  if extension == "blt" then return "blt" end
  source:fail_at(
    1,
    'cannot tell the format of this file; write ballots as in 3: a > b, with a colon and ">", '
      .. "or name it with the option format"
  )
end

return detect
