-- Names and numbers as people read them.
local text = {}

---Makes a name safe for one line of a terminal: control characters and broken UTF-8 are escaped.
---@param name string
---@return string
function text.printable(name)
  if not name:find "[^\32-\126]" then return name end
  ---@param bytes string
  ---@return string
  local function escape(bytes)
    return (bytes:gsub(".", function(byte)
      return ("\\x%02X"):format(byte:byte())
    end))
  end
  if not utf8.len(name) then return (name:gsub("[^\32-\126]", escape)) end
  return (
    name
      :gsub("[\0-\31\127]", escape)
      :gsub("\xC2[\x80-\x9F]", escape)
      :gsub("\xE2\x80[\xA8-\xAE]", escape)
      :gsub("\xE2\x81[\xA6-\xA9]", escape)
  )
end

local WIDE = {
  0x1100,
  0x115F,
  0x2E80,
  0xA4CF,
  0xAC00,
  0xD7A3,
  0xF900,
  0xFAFF,
  0xFF00,
  0xFF60,
  0x1F300,
  0x1FAFF,
  0x20000,
  0x3FFFD,
}

---The columns that printable text takes on a terminal.
---@param printable string
---@return integer
function text.width(printable)
  local width = 0
  for _, code in utf8.codes(printable) do
    local columns = code >= 0x300 and code <= 0x36F and 0 or 1
    for i = 1, code >= WIDE[1] and #WIDE or 0, 2 do
      if code >= WIDE[i] and code <= WIDE[i + 1] then columns = 2 end
    end
    width = width + columns
  end
  return width
end

---@param number integer
---@return string # with thousands separated: "64,081"
function text.number(number)
  return (tostring(number):reverse():gsub("(%d%d%d)", "%1,"):reverse():gsub("^(%-?),", "%1"))
end

---@param number integer
---@param noun string
---@return string # "1 voter", "2 voters"
function text.count(number, noun)
  return ("%s %s%s"):format(text.number(number), noun, number == 1 and "" or "s")
end

---@param names string[]
---@param most integer? how many to name before "and n more"
---@return string # "a, b and c"
function text.list(names, most)
  local shown = {}
  for i = 1, math.min(#names, most or 12) do
    shown[i] = text.printable(names[i])
  end
  if #shown < #names then shown[#shown + 1] = text.number(#names - #shown) .. " more" end
  local last = table.remove(shown) or "nobody"
  return #shown > 0 and table.concat(shown, ", ") .. " and " .. last or last
end

---Lays out rows of printable cells: the first column to the left, the others to the right.
---@param rows string[][]
---@return string[] lines
function text.columns(rows)
  local widths, lines = {}, {}
  for _, row in ipairs(rows) do
    for i, cell in ipairs(row) do
      widths[i] = math.max(widths[i] or 0, text.width(cell))
    end
  end
  for r, row in ipairs(rows) do
    local cells = {}
    for i, cell in ipairs(row) do
      local padding = (" "):rep(widths[i] - text.width(cell))
      cells[i] = i == 1 and cell .. padding or padding .. cell
    end
    lines[r] = table.concat(cells, "  "):gsub(" +$", "")
  end
  return lines
end

return text
