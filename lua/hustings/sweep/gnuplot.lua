-- Runs gnuplot on a script, for the kind of picture that a file's extension names.
local errors = require "hustings.support.errors"
local files = require "hustings.support.files"
local text = require "hustings.support.text"

local gnuplot = {}

local TERMINALS = {
  svg = 'svg size 640,420 font "sans-serif,13" background "white"',
  pdf = 'pdfcairo size 4.8in,3.2in font "sans-serif,11"',
  png = 'pngcairo size 1280,840 font "sans-serif,10" fontscale 2 linewidth 2 pointscale 2',
}
TERMINALS.gp = TERMINALS.svg

local NOT_FOUND_STATUS = 127

---Only between single quotes does gnuplot run no command in backquotes. It misreads a doubled
---quote at the start of a string, so an apostrophe is set as print has it.
---@param words string
---@return string
function gnuplot.quoted(words)
  return "'" .. text.printable(words):gsub("'", "\u{2019}") .. "'"
end

---@param path string
---@return string extension
function gnuplot.check_path(path)
  local extension = files.extension(path)
  return TERMINALS[extension] and extension
    or errors.fail("%s: a plot's name must end in .svg, .pdf, .png or .gp", path)
end

---@param commands string
---@param path string
---@return string # the picture, or for .gp a script that writes an SVG to standard output
function gnuplot.render(commands, path)
  local extension = gnuplot.check_path(path)
  local script = ("set encoding utf8\nset terminal %s noenhanced\n"):format(TERMINALS[extension])
    .. commands
  if extension == "gp" then return script end
  local scratch = os.tmpname()
  local _ <close> = setmetatable({}, {
    __close = function()
      os.remove(scratch)
    end,
  })
  files.save(scratch, script)
  -- With -d the user's own settings stay out, so the picture is the same everywhere.
  local pipe = assert(io.popen(("gnuplot -d '%s' </dev/null"):format(scratch)))
  local picture = pipe:read "a"
  local drawn, _, status = pipe:close()
  if status == NOT_FOUND_STATUS then
    errors.fail "a plot needs gnuplot; install it, or save the script with --plot FILE.gp"
  elseif not drawn or picture == "" then
    errors.fail("gnuplot could not draw %s; --plot FILE.gp saves the script", path)
  end
  return picture
end

return gnuplot
