-- `e:write`: an election as the text of a ballot file.
local Export = require "hustings.formats.export"
local election = require "hustings.elections"
local errors = require "hustings.support.errors"
local files = require "hustings.support.files"
local registry = require "hustings.formats.registry"
local spelling = require "hustings.formats.spelling"
local text = require "hustings.support.text"

local writing = {}

---Under these extensions, the notation would take the place of a document that it cannot stand for.
local NEVER_WRITTEN = spelling.set "xls|xlsx|ods|xml|pdf|html|svg|png|md|tex|gz|zip"
local NOT_WRITTEN = spelling.set [[lp|mps|pb|cvotes|xlsm|xlsb|fods|numbers|doc|docx|odt|rtf|htm
  |jsonl|yaml|yml|toml|parquet|sav|dta|rds|sqlite|db|lua|jpg|jpeg|eps|tar|tgz|bz2|xz|zst|7z]]

---@param path string?
---@return string
local function format_of(path)
  local extension = files.extension(path)
  for _, name in ipairs(registry.formats) do
    if name == extension then return name end
  end
  if NEVER_WRITTEN[extension] then
    errors.fail("ballots cannot be written as .%s; try .csv, or the option format", extension)
  elseif NOT_WRITTEN[extension] then
    local warning = "Warning: ballots cannot be written as .%s, so %s gets the notation.\n"
    io.stderr:write(warning:format(extension, text.printable(path)))
  end
  return "notation"
end

---The text that `write` would save.
---@param e hustings.Election
---@param options hustings.WriteOptions?
---@param path string? gives the format, unless the options do
---@return string
function writing.render(e, options, path)
  options = registry.check_options(options, "write", registry.write_options)
  local format = options.format or format_of(path)
  local file_name = path and path ~= "-" and path:match "[^/]*$" or nil
  local lines = registry.module_of(format).write(Export.new(e, format, options, file_name))
  lines[#lines + 1] = ""
  return table.concat(lines, "\n")
end

---@param e hustings.Election
---@param path string "-" is standard output
---@param options hustings.WriteOptions?
function writing.write(e, path, options)
  election.details(e)
  files.check_path(path)
  files.save(path, writing.render(e, options, path))
end

return writing
