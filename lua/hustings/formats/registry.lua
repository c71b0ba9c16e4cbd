-- The formats, their modules, and the options of reading and writing.
local errors = require "hustings.support.errors"
local layouts = require "hustings.formats.tables.layouts"
local rules = require "hustings.elections.rules"
local text = require "hustings.support.text"

local registry = {}

---The formats that can be written, which are also the extensions that choose them.
registry.formats =
  { "notation", "preflib", "soc", "soi", "toc", "toi", "cat", "blt", "abif", "csv", "tsv", "json" }

local READ_ONLY = { "xlsx", "ods", "pabulib", "cvotes", "votekit" }

local MODULES = {
  soc = "preflib",
  soi = "preflib",
  toc = "preflib",
  toi = "preflib",
  cat = "preflib",
  tsv = "csv",
  xlsx = "workbook",
  ods = "workbook",
}

---@class hustings.FileOption
---@field name string
---@field help string
---@field choices string[]? for a repair, the default first
---@field kind ("string"|"boolean"|"integer"|"list"|"column"|"rule"|"names")? unless it has choices
---@field repair boolean?

---@alias hustings.ReadOptions table<string, any>
---@alias hustings.WriteOptions table<string, any>

-- stylua: ignore start
---@type hustings.FileOption[]
registry.read_options = {
  { name = "rule", kind = "rule", help = "the voting rule" },
  { name = "format", choices = text.append({ table.unpack(registry.formats) }, READ_ONLY),
    help = "the file's format" },
  { name = "encoding", kind = "string", help = "the file's encoding, such as windows-1250" },
  { name = "ties", repair = true, choices = { "cut", "skip", "drop", "error" },
    help = "what to do at a tie or overvote" },
  { name = "skips", repair = true, choices = { "close", "cut", "drop", "error" },
    help = "what to do at a skipped rank" },
  { name = "repeats", repair = true, choices = { "first", "cut", "drop", "error" },
    help = "what to do at a repeated candidate" },
  { name = "blank", repair = true, choices = { "keep", "drop", "error" },
    help = "what to do with a ballot left empty" },
  { name = "withdrawn", choices = { "remove", "keep" }, help = "BLT: withdrawn candidates" },
  { name = "unranked", choices = { "keep", "remove" }, help = "candidates whom nobody ranks" },
  { name = "exclude", kind = "list", help = "candidates to remove" },
  { name = "rename", kind = "names", help = "give a candidate another name, or merge two" },
  { name = "categories", kind = "integer", help = ".cat: how many categories are approved" },
  { name = "sheet", kind = "column", help = "workbook: the sheet, by name or number" },
  { name = "delimiter", kind = "string", help = "CSV: the character between cells" },
  { name = "header", kind = "integer", help = "table: the line of the header, or 0 for none" },
  { name = "layout", choices = layouts.names, help = "table: how the table holds its ballots" },
  { name = "columns", kind = "list", help = "table: the columns to take, by name or number" },
  { name = "ignore", kind = "list", help = "table: columns to leave out, by name or number" },
  { name = "contest", kind = "string", help = "table: the contest to take" },
  { name = "count", kind = "column", help = "table: the column of counts" },
  { name = "weight", kind = "column", help = "table: the column of weights" },
  { name = "candidates", kind = "list", help = "table: all candidates; another name is an error" },
  { name = "case", choices = { "ignore", "keep" }, help = "table: letter case in names" },
  { name = "zeros", repair = true, choices = { "unranked", "best" }, help = "table: rank 0" },
}

---@type hustings.FileOption[]
registry.write_options = {
  { name = "format", choices = registry.formats, help = "the format, if not the extension's" },
  { name = "lossy", kind = "boolean", help = "drop what the format cannot hold" },
  { name = "weights", choices = { "keep", "counts" },
    help = "counts: write a voter of weight w as w voters" },
  { name = "title", kind = "string", help = "the election's title" },
  { name = "layout", choices = { "candidates", "ranks" }, help = "CSV: what a column stands for" },
  { name = "seats", kind = "integer", help = "BLT: the number of seats" },
  { name = "modification", choices = { "synthetic", "original", "induced", "imbued" },
    help = "PrefLib: the modification type" },
}
-- stylua: ignore end

---@param value any
---@param what string
local function check_column(value, what)
  if type(value) ~= "string" and not math.tointeger(value) then
    errors.fail("%s takes a name or a column's number, not %s", what, errors.show(value))
  end
end

---@param given any
---@param owner string
---@param declared hustings.FileOption[]
---@return table options a checked copy
function registry.check_options(given, owner, declared)
  local names, options = {}, {}
  for i, option in ipairs(declared) do
    names[i] = option.name
  end
  given = errors.options(given == nil and {} or given, owner, names)
  for _, option in ipairs(declared) do
    local value, kind, what = given[option.name], option.kind, "the option " .. option.name
    if value ~= nil then
      if option.choices then errors.choice(value, "value of " .. option.name, option.choices) end
      if kind == "rule" then rules.resolve(value) end
      if kind == "integer" then value = errors.integer(value, what) end
      if kind == "string" or kind == "boolean" then errors.typed(value, what, kind) end
      if kind == "column" then check_column(value, what) end
      if kind == "list" and type(value) == "string" then value = { value } end
      for old, new in pairs(kind == "names" and errors.typed(value, what, "table") or {}) do
        if type(old) ~= "string" or type(new) ~= "string" or new == "" then
          errors.fail('%s takes names by name, as in { ["Ash (12)"] = "Ash" }', what)
        end
      end
      for _, item in ipairs(kind == "list" and errors.list(value, what) or {}) do
        check_column(item, what)
      end
    end
    options[option.name] = value
  end
  return options
end

---@param format string
---@return string # the same for all formats that one module reads
function registry.family_of(format)
  return MODULES[format] or format
end

---@param format string
---@return { read: fun(repairs: hustings.Repairs), write: fun(export: hustings.Export): string[] }
function registry.module_of(format)
  return require("hustings.formats." .. registry.family_of(format))
end

return registry
