-- Ballot files: the public module, and `h.read`.
local Notes = require "hustings.formats.notes"
local Repairs = require "hustings.formats.repairs"
local Source = require "hustings.formats.source"
local detect = require "hustings.formats.detect"
local errors = require "hustings.support.errors"
local files = require "hustings.support.files"
local registry = require "hustings.formats.registry"
local writing = require "hustings.formats.writing"

require "hustings.methods" -- for a script that asks for this module alone

local formats = {
  names = registry.formats,
  read_options = registry.read_options,
  write_options = registry.write_options,
  render = writing.render,
  write = writing.write,
  notes = Notes.of,
}

---A file's text is freed at once from this size on, so that it adds nothing to a solver's memory.
local LARGE = 1 << 22

---@param source hustings.Source
---@param options hustings.ReadOptions
---@return hustings.Election
local function read_source(source, options)
  local policy = {}
  for _, option in ipairs(registry.read_options) do
    if option.repair then policy[option.name] = options[option.name] or option.choices[1] end
  end
  local format, repairs = options.format or detect(source), Repairs.new(source, options, policy)
  if source.is_archive and registry.family_of(format) ~= "workbook" then
    source:fail("this is a workbook or a zip archive, not %s", format)
  end
  repairs.notes.format = registry.family_of(format)
  source:rewind()
  registry.module_of(format).read(repairs)
  return repairs:finish()
end

---Reads a file's content.
---@param content string
---@param options hustings.ReadOptions?
---@param path string? for errors to name
---@return hustings.Election
function formats.parse(content, options, path)
  options = registry.check_options(options, "h.read", registry.read_options)
  errors.typed(content, "a file's content", "string")
  return read_source(Source.new(path or "text", content, options.encoding), options)
end

---@param path string
---@param encoding string?
---@return hustings.Source
local function open(path, encoding)
  local content, fault = files.load(path)
  path = path == "-" and "stdin" or path
  return Source.new(path, content or Source.raise("%s: %s", path, fault), encoding)
end

---@param path string "-" is standard input
---@param options hustings.ReadOptions?
---@return hustings.Election
function formats.read(path, options)
  options = registry.check_options(options, "h.read", registry.read_options)
  local source = open(path, options.encoding)
  local is_large = #source.text >= LARGE
  if is_large then collectgarbage() end
  local e = read_source(source, options)
  source.text = nil
  if is_large then collectgarbage() end
  return e
end

return formats
