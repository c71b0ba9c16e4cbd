-- BLT, the format of single transferable vote counts, in the dialects that councils publish.
local Repairs = require "hustings.formats.repairs"
local errors = require "hustings.support.errors"
local lpeg = require "lpeg"
local spelling = require "hustings.formats.spelling"
local text = require "hustings.support.text"

local C, Cs, Ct, P, R, S = lpeg.C, lpeg.Cs, lpeg.Ct, lpeg.P, lpeg.R, lpeg.S

local blt = {}

---After the title, some programs add a source and a comment.
local MOST_TITLES = 3

local space = spelling.space ^ 0
local gap = (spelling.space + S ",;") ^ 0
local finish = gap * ("#" + -P(1))
local ballot_id = "(" * (1 - P ")") ^ 0 * ")" * gap
local word = Cs(((space * "=" * space) / "=" + (1 - spelling.space - S ",;#=")) ^ 1)
local words = ballot_id ^ -1 * Ct((word * gap) ^ 0) * finish
local numeric = ballot_id ^ -1 * R "09" * (R "09" + S "-=.,;" + spelling.space) ^ 0 * finish
local quoted = '"' * Cs((P '""' / '"' + (1 - P '"')) ^ 0) * '"'
local cell = (quoted + C((1 - S ",;\t") ^ 1)) * gap
local strings = Ct((quoted * gap) ^ 1) * finish
  + Ct(#(P '"' ^ -1 * "Candidate " * R "09" ^ 1 * P '"' ^ -1 * S ",;\t") * cell ^ 2) * -P(1)
local one_string = quoted * -P(1)
local unquoted = C((gap * (1 - spelling.space - S ",;") ^ 1) ^ 0)

---@param source hustings.Source
---@return string[]? words of the next line that is not a comment
---@return string? line
local function next_words(source)
  for line in source:lines() do
    local found = words:match(line) or { line }
    if #found > 0 then return found, line end
  end
end

---@param source hustings.Source
---@param written string
---@param numbers integer[] by the file's own number
---@return hustings.Rank
local function rank_of(source, written, numbers)
  if written == "-" or written == "0" then return Repairs.SKIPPED end
  if written:find "^%d+$" then
    return numbers[tonumber(written)]
      or source:fail("there is no candidate %s; the first line says %d", written, #numbers)
  end
  local tied = {}
  for member in (written .. "="):gmatch "([^=]*)=" do
    if not member:find "^%d+$" then
      source:fail("expected a candidate's number, found %s", errors.show(written))
    end
    tied[#tied + 1] = rank_of(source, member, numbers)
  end
  return tied
end

---Reads the lines of negative numbers, and stops before the first ballot.
---@param source hustings.Source
---@param candidates integer
---@return table<integer, true>
local function read_withdrawn(source, candidates)
  local withdrawn = {}
  while true do
    local position, line = source.position, source.line
    local found = next_words(source)
    if not found or not found[1]:find "^%-" then
      source:rewind(position, line)
      return withdrawn
    end
    if found[#found] == "0" then found[#found] = nil end
    for _, written in ipairs(found) do
      local number = tonumber(written:match "^%-(%d+)$" or "")
      if not number or number < 1 or number > candidates then
        source:fail("expected a withdrawn candidate, such as -1, found %s", errors.show(written))
      end
      withdrawn[number] = true
    end
  end
end

---A ballot ends with 0, and so does the list of ballots; but some files leave out every such 0.
---@param repairs hustings.Repairs
---@param numbers integer[]
local function read_ballots(repairs, numbers)
  local source, with_zeros = repairs.source, nil
  while true do
    local position, before = source.position, source.line
    local found, line = next_words(source)
    if not found then source:fail "the file ends before the 0 that closes the ballots" end
    if #found == 1 and found[1] == "0" then return end
    if with_zeros == false and found[1]:find "^%d" and not numeric:match(line) then
      source:fail("expected a ballot, found %s", errors.show(line))
    end
    if with_zeros == false and not numeric:match(line) then
      return source:rewind(position, before)
    end
    local count, has_zero = source:integer(found[1], "a ballot's count"), found[#found] == "0"
    if with_zeros == nil then with_zeros = has_zero end
    if has_zero ~= with_zeros then
      source:fail("this ballot %s with 0, unlike the first", has_zero and "ends" or "does not end")
    end
    local ranks = {}
    for i = 2, #found - (has_zero and 1 or 0) do
      ranks[i - 1] = rank_of(source, found[i], numbers)
      if found[i] == "0" and #found - 2 > #numbers then
        source:fail "there are several ballots on this line; give each its own"
      end
    end
    repairs:add(ranks, count)
  end
end

---A file that went through a spreadsheet may have each of its quotation marks doubled, and the line
---put in another pair.
---@param line string
---@return string[]
local function strings_in(line)
  local bare = unquoted:match(line)
  local is_doubled = bare:find '^""[^",;%s]'
    or bare:find '[,;%s]""[^",;%s]' and not bare:find '^"[^"]* ""'
  local found = not is_doubled and strings:match(line)
  if found then
    local inner = #found == 1 and found[1]:find '^".*"$' and strings:match(found[1])
    return inner or found
  end
  bare = bare:gsub('""+', '"')
  return strings:match(bare) or { bare:match '^"(.*)"$' or bare }
end

---Inner quotation marks belong to the names if the title is quoted, and some line has no second
---pair: a spreadsheet would have spared none.
---@param lines string[]
---@return string[][] # for each line, its quoted strings, or else its text
local function strings_by_line(lines)
  local found, is_literal = {}, false
  for _, line in ipairs(one_string:match(lines[#lines] or "") and lines or {}) do
    local whole = one_string:match(line)
    is_literal = is_literal or whole and not (whole:find '^".*"$' and strings:match(whole))
  end
  for i, line in ipairs(lines) do
    local whole = is_literal and one_string:match(line)
    found[i] = whole and { whole } or strings_in(line)
  end
  return found
end

---@param source hustings.Source
---@return string[][]
local function read_strings(source)
  local lines = {}
  for line in source:lines() do
    local named = line:match "^#%s*ALTERNATIVE NAME %d+:%s*(.*)"
    if not named and numeric:match(line) and line:find "%d[ ,\t]+0[,%s]*$" then
      source:fail "a ballot follows the 0 that closes the ballots"
    elseif named or not finish:match(line) then
      lines[#lines + 1] = named or line
    end
  end
  return strings_by_line(lines)
end

---@param name string
---@return string? # `Ann Lee "Green"` as `Ann Lee (Green)`
local function with_quoted_party(name)
  local person, party = name:match '^([^"]+) "([^"]+)"$'
  return person and ("%s (%s)"):format(person, party)
end

---@param names string[]
---@return boolean
local function all_have_quoted_parties(names)
  for _, name in ipairs(names) do
    if not with_quoted_party(name) then return false end
  end
  return #names > 1
end

---@param repairs hustings.Repairs
---@param candidates integer
---@return string[]
local function read_names(repairs, candidates)
  local lines, names = read_strings(repairs.source), {}
  for i, parts in ipairs(lines) do
    if #lines < candidates then
      table.move(parts, 1, #parts, #names + 1, names)
    else
      if #parts > 1 and parts[1] == "Candidate " .. i then table.remove(parts, 1) end
      local party = spelling.trim(table.concat(parts, " ", 2))
      names[i] = spelling.trim(parts[1]) .. (party ~= "" and " (" .. party .. ")" or "")
    end
  end
  if #names < candidates or #names > candidates + MOST_TITLES then
    local found = text.count(#names, "name")
    repairs.source:fail("expected %d names and a title, found %s in all", candidates, found)
  elseif #names ~= candidates + 1 then
    local titles = #names == candidates and "no title follows" or "several titles follow"
    table.insert(repairs.notes.remarks, "Check the names of the candidates: " .. titles .. " them.")
  end
  names = table.move(names, 1, candidates, 1, {})
  local has_parties = all_have_quoted_parties(names)
  for i, name in ipairs(names) do
    name = spelling.trim(has_parties and with_quoted_party(name) or name)
    names[i] = name ~= "" and name or tostring(i)
  end
  return names
end

---@param repairs hustings.Repairs
function blt.read(repairs)
  local source = repairs.source
  local first = next_words(source)
  if not first or #first ~= 2 then source:fail "expected the numbers of candidates and of seats" end
  local candidates = source:candidate_count(first[1])
  source:integer(first[2], "the number of seats")
  if candidates > #source.text // 2 then
    source:fail("the file is too short to name %d candidates", candidates)
  end
  local withdrawn, numbers, standing = read_withdrawn(source, candidates), {}, 0
  for i = 1, candidates do
    local stands = not withdrawn[i] or repairs.options.withdrawn == "keep"
    standing = standing + (stands and 1 or 0)
    numbers[i] = stands and standing or Repairs.WITHDRAWN
  end
  read_ballots(repairs, numbers)
  local names = {}
  for i, name in ipairs(read_names(repairs, candidates)) do
    table.insert(numbers[i] == Repairs.WITHDRAWN and repairs.notes.removed or names, name)
  end
  repairs:declare(names)
end

---@param name string
---@return string
local function in_quotes(name)
  return '"' .. name:gsub('"', '""') .. '"'
end

---@param export hustings.Export
---@return string[] lines
function blt.write(export)
  local written, read_back = {}, {}
  for i, name in ipairs(text.append(text.append({}, export.names), { export.title })) do
    written[i] = in_quotes(name)
  end
  for i, parts in ipairs(strings_by_line(written)) do
    read_back[written[i]] = table.concat(parts, " ")
  end
  export:respell(function(name)
    return read_back[in_quotes(name)]
  end)
  if all_have_quoted_parties(export.names) then export:respell(with_quoted_party) end
  local lines = { #export.names .. " " .. (export.options.seats or 1) }
  for numbers, count in export:votes() do
    numbers[#numbers + 1] = 0
    -- A count of 0 would close the ballots.
    if count > 0 then lines[#lines + 1] = count .. " " .. table.concat(numbers, " ") end
  end
  lines[#lines + 1] = "0"
  for _, name in ipairs(export.names) do
    lines[#lines + 1] = in_quotes(name)
  end
  lines[#lines + 1] = in_quotes(export.title)
  return lines
end

return blt
