-- What the benchmarks share: clocks, memory, seeded prices and table rows.
local h = require "hustings"

local measure = {}

measure.now = require("hustings.core").now

---@param action function
---@param repeats integer?
---@return number seconds the least over the repeats
---@return any result of the last
function measure.seconds(action, repeats)
  local least, result = math.huge, nil
  for _ = 1, repeats or 1 do
    collectgarbage()
    local start = measure.now()
    result = action()
    least = math.min(least, measure.now() - start)
  end
  return least, result
end

---@return number # this process's peak resident memory, on Linux
function measure.peak_megabytes()
  local status <close> = assert(io.open "/proc/self/status")
  return status:read("a"):match "VmHWM:%s*(%d+)" / 1000
end

---@param command string
---@return number[] # what it printed; empty if it failed
function measure.numbers_from(command)
  local pipe <close> = assert(io.popen(command))
  local numbers = {}
  for word in pipe:read("a"):gmatch "%S+" do
    numbers[#numbers + 1] = tonumber(word)
  end
  return numbers
end

---@param e hustings.Election
---@param most integer
---@param by_pair boolean? a price for each ordered pair of candidates
---@return table
function measure.prices(e, most, by_pair)
  local rng, names, prices = h.rng(#e), e:candidates(), {}
  for vote = 1, #e do
    prices[vote] = by_pair and {} or rng(1, most)
    for _, x in ipairs(by_pair and names or {}) do
      prices[vote][x] = {}
      for _, y in ipairs(names) do
        prices[vote][x][y] = rng(1, most)
      end
    end
  end
  return prices
end

---Prints one row of a Markdown table. A float gets three significant digits.
---@param ... string|number
function measure.row(...)
  local cells = { ... }
  for i, cell in ipairs(cells) do
    cells[i] = math.type(cell) == "float" and (cell >= 100 and "%.0f" or "%.3g"):format(cell)
      or cell
  end
  print("| " .. table.concat(cells, " | ") .. " |")
  io.stdout:flush()
end

---@param ... string the columns' names
function measure.heading(...)
  print()
  measure.row(...)
  print(("| --- "):rep(select("#", ...)) .. "|")
end

return measure
