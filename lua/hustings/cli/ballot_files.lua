-- Ballot files on the command line: the flags of `h.read` and `e:write`, and candidates by name.
local errors = require "hustings.support.errors"
local flags = require "hustings.cli.flags"
local formats = require "hustings.formats"
local spelling = require "hustings.formats.spelling"
local text = require "hustings.support.text"
local warnings = require "hustings.cli.warnings"

local ballot_files = {}

-- Reading has flags of the same names as these options of writing.
local WRITE_FLAGS = { format = "to", layout = "to_layout", weights = "to_weights" }
local NUMBERED_COLUMNS = { columns = true, ignore = true }

---Errors and notes advise options as a script gives them. This advises flags.
---@param advice string
---@param declared hustings.FileOption[]
---@param renamed table<string, string>
---@return string
local function with_flags(advice, declared, renamed)
  for _, option in ipairs(declared) do
    local flag = " --" .. (renamed[option.name] or option.name):gsub("_", "-")
    advice = advice
      :gsub(" the option " .. option.name .. "%f[%W]", flag)
      :gsub(" " .. option.name .. " = true", flag)
      :gsub(" " .. option.name .. ' = "?([%w-]+)"?', flag .. " %1")
  end
  return advice
end

---@param declared hustings.FileOption[]
---@param renamed table<string, string>
---@param action function a reader or writer
---@param ... any
---@return any
local function advising_flags(declared, renamed, action, ...)
  local ok, outcome = pcall(action, ...)
  if ok then return outcome end
  error(with_flags(outcome, declared, renamed), 0)
end

---Call it last, so that its many flags end the help.
---@param command table
function ballot_files.configure_reading(command)
  local group = {}
  for i, option in ipairs(formats.read_options) do
    group[i] = flags.file_option(command, "--" .. option.name, option)
  end
  group[#group + 1] = command:flag("-q --quiet", "Do not say what was ignored or repaired.")
  command:group("Reading the file", table.unpack(group))
end

---@param command table
function ballot_files.configure_file(command)
  command:argument("file", "A file of ballots, or '-' for standard input.")
end

---@param words string[]
---@return (string|integer)[] # with "3" and "3,4" as the numbers of columns
local function columns_of(words)
  local columns = {}
  for _, word in ipairs(words) do
    for _, column in ipairs(flags.list_of(flags.integer)(word) or { word }) do
      columns[#columns + 1] = column
    end
  end
  return columns
end

---@param words string[] each like "OLD=NEW"
---@return table<string, string>
local function renamings(words)
  local new_names = {}
  for _, word in ipairs(words) do
    local old, new = word:match "^(.+)=(.+)$"
    if not old then errors.fail("--rename takes OLD=NEW, not %s", errors.show(word)) end
    new_names[spelling.trim(old)] = spelling.trim(new)
  end
  return new_names
end

---@param args table
---@return hustings.Election
function ballot_files.read(args)
  local options = {}
  for _, option in ipairs(formats.read_options) do
    local value = args[option.name]
    if option.kind == "column" and value and option.name ~= "sheet" then
      value = flags.integer(value) or value
    end
    if option.name == "delimiter" and value == "\\t" then value = "\t" end
    if option.kind == "names" then value = renamings(value) end
    if NUMBERED_COLUMNS[option.name] then value = columns_of(value) end
    if option.kind ~= "list" or value[1] then options[option.name] = value end
  end
  local e = advising_flags(formats.read_options, {}, formats.read, args.file, options)
  local notes = e:notes()
  notes.warnings = {} -- The command shows these once, with its answer.
  notes = args.quiet and "" or with_flags(tostring(notes), formats.read_options, {})
  if notes ~= "" then io.stderr:write(notes, "\n") end
  warnings.add(e:warnings())
  return e
end

---@param command table
function ballot_files.configure_writing(command)
  local group = {}
  for i, option in ipairs(formats.write_options) do
    local name = (WRITE_FLAGS[option.name] or option.name):gsub("_", "-")
    group[i] = flags.file_option(command, "--" .. name, option)
  end
  group[#group + 1] = command:flag("--json", "Write the ballots as JSON, for other programs.")
  command:mutex(group[1], group[#group])
  command:group("Writing the file", table.unpack(group))
end

---@param e hustings.Election
---@param args table
function ballot_files.write(e, args)
  local path, options = args.output or "-", {}
  for _, option in ipairs(formats.write_options) do
    options[option.name] = args[WRITE_FLAGS[option.name] or option.name]
  end
  if args.json then options.format = "json" end
  advising_flags(formats.write_options, WRITE_FLAGS, formats.write, e, path, options)
end

---The candidate who has that name, or else the only one whose name contains it, in any case.
---@param e hustings.Election
---@param part string
---@return string
function ballot_files.candidate(e, part)
  local names, folded, equal, containing = e:candidates(), spelling.key(part), {}, {}
  for _, name in ipairs(names) do
    if name == part then return name end
    local key = spelling.key(name)
    if key == folded then equal[#equal + 1] = name end
    if folded ~= "" and key:find(folded, 1, true) then containing[#containing + 1] = name end
  end
  local matches = equal[1] and equal or containing
  if matches[2] then
    errors.fail("%s is part of several names: %s", errors.show(part), text.list(matches))
  end
  return matches[1] or errors.unknown("candidate", part, names)
end

return ballot_files
