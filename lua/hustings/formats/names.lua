-- One candidate under two names: noticing it, and the options that merge, rename and remove.
local errors = require "hustings.support.errors"
local sorted_keys = require "hustings.support.sorted_keys"
local spelling = require "hustings.formats.spelling"
local text = require "hustings.support.text"

local names = {}

local MOST_REMARKS = 10

---Some towns export "Ash (5101)" and others "Ash". Years, as after a film's title, are no such ids.
---@param list string[]
---@return table<string, string> # the names without their ids, where those are in the list too
local function without_ids(list)
  local present, with_id, ids, merged = {}, {}, 0, {}
  for _, name in ipairs(list) do
    local stem, id = name:match "^(.*%S) ?%((%d%d%d+)%)$"
    present[name] = true
    if stem then
      with_id[stem] = with_id[stem] == nil and name
      ids = ids + ((id:find "^1[89]%d%d$" or id:find "^20%d%d$") and 0 or 1)
    end
  end
  for stem, name in pairs(ids > 1 and with_id or {}) do
    if name and present[stem] then merged[name] = stem end
  end
  return merged
end

---@param repairs hustings.Repairs
---@param new_names table<string, string|false>
---@param wanted any as an option gives it
---@return string[] # the candidates of the file who have that name, or now get it
local function meant(repairs, new_names, wanted)
  local all, found = repairs.builder.names, {}
  local exact = repairs.aliases[wanted] or wanted
  exact = repairs.builder.numbers[exact] and new_names[exact] or exact
  for _, name in ipairs(all) do
    if name == exact or new_names[name] == exact then found[#found + 1] = name end
  end
  return found
end

---@param repairs hustings.Repairs
---@param old string
---@return string[] # the candidates whose names differ from it in ways that nobody could type
local function look_alikes(repairs, old)
  local found, key = {}, spelling.key(old)
  for _, name in ipairs(repairs.builder.names) do
    local is_other_case = name ~= old and name:lower() == old:lower()
    if spelling.key(name) == key and not is_other_case then found[#found + 1] = name end
  end
  return found
end

---@param repairs hustings.Repairs
---@return table<string, string|false> # the new names, and false for a candidate to remove
function names.changes(repairs)
  local all, options = repairs.builder.names, repairs.options
  local merged = repairs.merges_ids and not repairs.builder.fixed and without_ids(all) or {}
  local new_names, rename, pairs_merged = {}, options.rename or {}, {}
  for _, name in ipairs(sorted_keys(merged)) do
    if not rename[name] then
      new_names[name], pairs_merged[#pairs_merged + 1] = merged[name], name
    end
  end
  if pairs_merged[1] then
    repairs:remark("Read as the same names without their numbers: %s.", text.list(pairs_merged, 30))
  end
  local renamed = {}
  for _, old in ipairs(sorted_keys(rename)) do
    local found = text.append(meant(repairs, new_names, old), look_alikes(repairs, old))
    if not found[1] then errors.unknown("candidate", old, all) end
    for _, name in ipairs(found) do
      renamed[name] = rename[name] or rename[old]
    end
  end
  for name, new in pairs(renamed) do
    new_names[name] = new
  end
  local removed = {}
  for _, wanted in ipairs(options.exclude or {}) do
    local found = meant(repairs, new_names, wanted)
    if not found[1] then errors.unknown("candidate", wanted, all) end
    text.append(removed, found)
  end
  for _, name in ipairs(removed) do
    new_names[name] = false
  end
  return new_names
end

---The name in the list that has one letter wherever this one has a letter and separate accents.
---@param name string
---@param list string[]
---@return string?
local function composed_twin(name, list)
  local pattern = name:gsub("%p", "%%%0"):gsub("\xCC[\x80-\xBF]", "\1")
  pattern = "^" .. pattern:gsub("[^\1\x80-\xBF][\x80-\xBF]*\1+", "[\xC3-\xE1][\x80-\xBF]+") .. "$"
  for _, other in ipairs(#list <= 1000 and #name < 100 and list or {}) do
    if other ~= name and other:find(pattern) then return other end
  end
end

---Notes the names that differ only in ways that are easily missed, or in a number in brackets.
---@param repairs hustings.Repairs
---@param list string[]
function names.remark_on_twins(repairs, list)
  local first_with, remarks = {}, 0
  for _, name in ipairs(list) do
    local key = spelling.loose_key(name:match "^(.*%S) ?[(%[]#?%d%d+[)%]]$" or name)
    local twin = first_with[key] or name:find "\xCC" and composed_twin(name, list)
    if twin and key ~= "" and remarks < MOST_REMARKS then
      local is_hidden = spelling.key(twin) == spelling.key(name) and twin:lower() ~= name:lower()
      remarks = remarks + 1
      repairs:remark(
        "%s and %s were read as two candidates, but may be one%s. "
          .. "Merge them with the option rename.",
        errors.show(twin),
        errors.show(name),
        is_hidden and ": they differ only in how a space or a letter is stored" or ""
      )
    end
    first_with[key] = first_with[key] or name
  end
end

return names
