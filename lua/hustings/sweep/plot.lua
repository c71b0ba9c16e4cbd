-- One result's means against one parameter, with their confidence band, as a script for gnuplot.
-- Each combination of the other parameters is a line.
local errors = require "hustings.support.errors"
local files = require "hustings.support.files"
local gnuplot = require "hustings.sweep.gnuplot"
local row_formats = require "hustings.sweep.row_formats"
local summary = require "hustings.sweep.summary"
local text = require "hustings.support.text"

local plot = { check_path = gnuplot.check_path }

local quoted = gnuplot.quoted

-- Okabe and Ito's colours, which colour-blind readers tell apart; the points do so in grey.
local COLOURS = { "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000" }
local POINTS = { 7, 5, 9, 13, 11, 6, 4, 8 }
local MOST_LINES, MOST_TICS, CAVEAT_WIDTH, LONG_LABELS = 24, 12, 90, 60

local STYLE = [[
set border 3
set tics nomirror out scale 0.5
set grid ytics linetype 1 linecolor "#e4e4e4"
set style fill transparent solid 0.2 noborder
set key above reverse Left samplen 2]]

---@class hustings.Axis
---@field name string of a parameter
---@field values hustings.Value[] in rising order if numeric, and else in the experiment's
---@field numeric boolean

---@param value hustings.Value?
---@return boolean
local function is_finite(value)
  return type(value) == "number" and value - value == 0
end

---@param means hustings.Summary
---@param name string
---@return hustings.Axis
local function axis_of(means, name)
  local axis, seen = { name = name, values = {}, numeric = true }, {}
  for _, row in ipairs(means.rows) do
    local value = row[name]
    if not seen[tostring(value)] then table.insert(axis.values, value) end
    seen[tostring(value)], axis.numeric = true, axis.numeric and is_finite(value)
  end
  if axis.numeric then table.sort(axis.values) end
  return axis
end

---@param means hustings.Summary
---@param against string? by default the parameter with most values, and rather one with numbers
---@return hustings.Axis
---@return string[] # the other parameters that vary
local function choose_axis(means, against)
  if not means.parameters[1] then errors.fail "there is no parameter to plot against" end
  if against then errors.choice(against, "parameter", means.parameters) end
  local chosen, best, axes, others = nil, 0, {}, {}
  for i, name in ipairs(means.parameters) do
    axes[i] = axis_of(means, name)
    local count = #axes[i].values
    local merit = name == against and math.huge
      or count + (axes[i].numeric and count > 1 and #means.rows or 0)
    if merit > best then
      chosen, best = axes[i], merit
    end
  end
  for _, axis in ipairs(axes) do
    others[#others + 1] = axis ~= chosen and axis.values[2] ~= nil and axis.name or nil
  end
  return chosen, others
end

---@param means hustings.Summary
---@param others string[]
---@param axis hustings.Axis
---@return { title: string, cells: table<string, hustings.Row> }[] # by value on the axis
local function lines_of(means, others, axis)
  local lines, by_key = {}, {}
  for _, row in ipairs(means.rows) do
    local settings = {}
    for i, name in ipairs(others) do
      settings[i] = type(row[name]) == "string" and row[name] or ("%s = %s"):format(name, row[name])
    end
    local key = row_formats.jsonl.line(others, row)
    if not by_key[key] then
      by_key[key] = { title = table.concat(settings, ", "), cells = {} }
      lines[#lines + 1] = by_key[key]
    end
    by_key[key].cells[tostring(row[axis.name])] = row
  end
  if #lines > MOST_LINES then
    local words = "the plot would have %s, one for each %s; it can show %d"
    errors.fail(words, text.count(#lines, "line"), text.list(others), MOST_LINES)
  end
  return lines
end

---@param axis hustings.Axis
---@return string[] commands
local function set_axis(axis)
  local values, tics, width = axis.values, {}, 0
  local low, middle, high = values[1], values[(#values + 1) // 2], values[#values]
  for i, value in ipairs(values) do
    local label = tostring(value):gsub("%%", "%%%%") -- gnuplot takes it for a format
    tics[i], width = ("%s %s"):format(quoted(label), axis.numeric and value or i), width + #label
  end
  local commands = { "set xlabel " .. quoted(axis.name) }
  if not axis.numeric or #values <= MOST_TICS then
    local slant = width > LONG_LABELS and "rotate by 30 right " or ""
    commands[2] = ("set xtics %s(%s)"):format(slant, table.concat(tics, ", "))
  end
  if not axis.numeric then
    low, high = 0.5, #values + 0.5
  elseif #values > 2 and low > 0 and high / low >= 16 and middle / high < 0.3 then
    commands[1] = "set logscale x; set xlabel " .. quoted(axis.name .. " (logarithmic scale)")
    local room = (high / low) ^ 0.03
    low, high = low / room, high * room
  else
    local room = high > low and (high + 0.0 - low) * 0.03 or 1
    low, high = low - room, high + room
  end
  return text.append(
    commands,
    { ("set xrange [%s:%s]"):format(row_formats.literal(low), row_formats.literal(high)) }
  )
end

---@param cells table<string, hustings.Row>
---@param axis hustings.Axis
---@param result string
---@param shift number keeps the bars of several lines apart
---@return string[] # "x mean low high", and an empty line where the curve breaks off
local function points_of(cells, axis, result, shift)
  local points = {}
  for i, value in ipairs(axis.values) do
    local cell, numbers =
      cells[tostring(value)] or {}, { row_formats.literal(axis.numeric and value or i + shift) }
    for j, statistic in ipairs { "_mean", "_low", "_high" } do
      local number = cell[result .. statistic]
      numbers[j + 1] = is_finite(number) and row_formats.literal(number) or "NaN"
    end
    points[i] = numbers[2] == "NaN" and "" or table.concat(numbers, " ")
  end
  return points
end

---@param means hustings.Summary
---@param result string
---@return string? command
local function set_caveats(means, result)
  local lines, caveats, infinite = {}, summary.caveats(means, result), false
  for _, row in ipairs(means.rows) do
    infinite = infinite or row[result .. "_mean"] and not is_finite(row[result .. "_mean"])
  end
  caveats[#caveats + 1] = infinite and "A mean that is not finite has no point." or nil
  for word in table.concat(caveats, " "):gmatch "%S+" do
    local fits = lines[1] and #lines[#lines] + #word < CAVEAT_WIDTH
    lines[#lines + (fits and 0 or 1)] = fits and lines[#lines] .. " " .. word or word
  end
  for i, line in ipairs(lines) do
    lines[i] = quoted(line)
  end
  return lines[1] and ('set title %s font ",9"'):format(table.concat(lines, '."\\n".'))
end

---@param means hustings.Summary
---@param result string
---@param against string?
---@return string
local function script_of(means, result, against)
  local axis, others = choose_axis(means, against)
  local lines, bands, curves = lines_of(means, others, axis), {}, {}
  local script = text.append({
    STYLE,
    "set ylabel " .. quoted(result .. " (mean and 95% interval)"),
    set_caveats(means, result),
  }, set_axis(axis))
  local joined = axis.numeric and axis.values[2]
  for i, line in ipairs(lines) do
    local points = points_of(line.cells, axis, result, (i - (#lines + 1) / 2) * 0.4 / #lines)
    local data, colour = table.concat(points, "\n"), COLOURS[(i - 1) % #COLOURS + 1]
    if data:find "%S" then
      script[#script + 1] = ("$line%d << END\n%s\nEND"):format(i, data)
      local use = ("$line%d using 1:%%s with %%s linecolor '%s' %%s"):format(i, colour)
      bands[#bands + 1] = joined and use:format("3:4", "filledcurves", "notitle")
        or use:format("2:3:4", "yerrorbars", "pointtype -1 notitle")
      local look = "linewidth 2 dashtype %d pointtype %d pointsize 0.6 title %s"
      look = look:format((i - 1) // #COLOURS + 1, POINTS[(i - 1) % #POINTS + 1], quoted(line.title))
      curves[#curves + 1] = use:format("2", joined and "linespoints" or "points", look)
    end
  end
  if not curves[1] then errors.fail("%s has no finite mean to plot", result) end
  script[#script + 1] = "plot " .. table.concat(text.append(bands, curves), ", \\\n  ")
  return table.concat(script, "\n") .. "\n"
end

---@param path string
---@param means hustings.Summary
---@param result string? may be left out if there is only one
---@param against string?
function plot.save(path, means, result, against)
  if not means.measures[1] then errors.fail "no trial gave a number or a boolean to plot" end
  if not result and means.measures[2] then
    errors.fail("name the result to plot with -y; there are %s", text.list(means.measures))
  end
  result = errors.choice(result or means.measures[1], "result", means.measures)
  files.save(path, gnuplot.render(script_of(means, result, against), path))
end

return plot
