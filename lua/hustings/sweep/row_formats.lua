-- Flat rows as JSON Lines and as CSV. Each value is read back as it was written, with its type.
local json = require "dkjson"
local lpeg = require "lpeg"
local text = require "hustings.support.text"
local words = require "hustings.formats.tables.words"

local C, Cc, Cs, Ct, P, S = lpeg.C, lpeg.Cc, lpeg.Cs, lpeg.Ct, lpeg.P, lpeg.S

---@alias hustings.Value string|number|boolean
---@alias hustings.Row table<string, hustings.Value>

---@class hustings.RowFormat
---@field opening string how a file of results in this format starts
---@field header (fun(columns: string[]): string)?
---@field line fun(columns: string[], row: hustings.Row): string
---@field reader fun(content: string): fun(at: integer): hustings.Row?, string[]?, integer?
---gives the row that starts at a place, its columns in order, and the place after its line end

local row_formats = { names = { "jsonl", "csv" } }

-- JSON has no such numbers. R and Python both read these words as them.
local UNBOUNDED = { Inf = math.huge, ["-Inf"] = -math.huge, NaN = 0 / 0 }
local BOOLEANS = { ["true"] = true, ["false"] = false, TRUE = true, FALSE = false }

---@param value number|boolean
---@return string
function row_formats.literal(value)
  if math.type(value) ~= "float" then return tostring(value) end
  if value ~= value then return "NaN" end
  if math.abs(value) == math.huge then return value > 0 and "Inf" or "-Inf" end
  return text.float(value)
end

---@param word string
---@return hustings.Value?
local function read_literal(word)
  return tonumber(word) or UNBOUNDED[word] or BOOLEANS[word]
end

---@param value hustings.Value
---@return string
local function json_value(value)
  if type(value) == "string" then
    return value:find "[^ !#-[%]-~]" and json.quotestring(value) or '"' .. value .. '"'
  end
  local word = row_formats.literal(value)
  return UNBOUNDED[word] and '"' .. word .. '"' or word
end

local LINE_END = P "\r" ^ -1 * "\n" * lpeg.Cp()

local JSON_LINE
do
  local space, plain = P " " ^ 0, 1 - S '"\\\n'
  local escaped = C('"' * (plain + "\\" * (1 - P "\n")) ^ 0 * '"') / json.decode / 1
  local quoted = space * ('"' * C(plain ^ 0) * '"' + escaped) * space
  local bare = space
    * lpeg.Cmt((1 - S ' ,"{}[]\n') ^ 1, function(_, after, word)
      local value = read_literal(word)
      return (value ~= nil or word == "null") and after, value
    end)
    * space
  local member = Ct(quoted * ":" * (quoted + bare))
  JSON_LINE = "{" * Ct(member * ("," * member) ^ 0) * "}" * LINE_END
end

---@type hustings.RowFormat
row_formats.jsonl = {
  opening = '{"experiment":"',
  line = function(columns, row)
    local members = {}
    for _, name in ipairs(columns) do
      if row[name] ~= nil then
        members[#members + 1] = json_value(name) .. ":" .. json_value(row[name])
      end
    end
    return "{" .. table.concat(members, ",") .. "}\n"
  end,
  reader = function(content)
    return function(at)
      local members, after = JSON_LINE:match(content, at)
      if not members then return nil end
      local row, columns = {}, {}
      for i, member in ipairs(members) do
        columns[i], row[member[1]] = member[1], UNBOUNDED[member[2]] or member[2]
      end
      return row, columns, after
    end
  end,
}

---An apostrophe keeps a spreadsheet from taking text for a formula, a number or a date.
---@param value hustings.Value?
---@return string
local function csv_cell(value)
  if type(value) == "boolean" then return value and "TRUE" or "FALSE" end -- as R wants them
  if type(value) ~= "string" then return value == nil and "" or row_formats.literal(value) end
  local guarded = value:find "^['\t\r]" or words.needs_guard(value)
  return (guarded and "\"'" or '"') .. value:gsub('"', '""') .. '"'
end

local CSV_LINE
do
  local quoted = '"' * Cs((1 - P '"' + P '""' / '"') ^ 0) * '"'
  local cell = Ct(quoted * Cc(true) + C((1 - S '",\r\n') ^ 0))
  CSV_LINE = Ct(cell * ("," * cell) ^ 0) * LINE_END
end

---@param cell string
---@param quoted boolean?
---@return hustings.Value?
local function read_cell(cell, quoted)
  local literal = nil
  if not quoted then literal = read_literal(cell) end
  if literal ~= nil or cell == "" and not quoted then return literal end
  return (cell:gsub("^'", ""))
end

---@type hustings.RowFormat
row_formats.csv = {
  opening = "experiment,row,",
  header = function(columns)
    local cells = {}
    for i, name in ipairs(columns) do
      cells[i] = name:find "^[%a_][%w_]*$" and name or csv_cell(name)
    end
    return table.concat(cells, ",") .. "\n"
  end,
  line = function(columns, row)
    local cells = {}
    for i, name in ipairs(columns) do
      cells[i] = csv_cell(row[name])
    end
    return table.concat(cells, ",") .. "\n"
  end,
  reader = function(content)
    local columns, body = CSV_LINE:match(content)
    for i, cell in ipairs(columns or {}) do
      columns[i] = read_cell(cell[1], true)
    end
    return function(at)
      local cells, after = CSV_LINE:match(content, math.max(at, body or 1))
      if not cells or #cells ~= #columns then return nil end
      local row = {}
      for i, cell in ipairs(cells) do
        row[columns[i]] = read_cell(cell[1], cell[2])
      end
      return row, columns, after
    end
  end,
}

---@param path string
---@return hustings.RowFormat
function row_formats.format_of(path)
  return path:lower():find "%.csv$" and row_formats.csv or row_formats.jsonl
end

---@param format hustings.RowFormat
---@param columns string[]
---@param list hustings.Row[]
---@return string # a whole file
function row_formats.encode(format, columns, list)
  local lines = { format.header and format.header(columns) }
  for _, row in ipairs(list) do
    lines[#lines + 1] = format.line(columns, row)
  end
  return table.concat(lines)
end

return row_formats
