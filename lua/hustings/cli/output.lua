-- The format of a command's answer, and where it goes.
local errors = require "hustings.support.errors"
local files = require "hustings.support.files"
local flags = require "hustings.cli.flags"
local terminal = require "hustings.core.terminal"
local warnings = require "hustings.cli.warnings"

local output = {}

local FORMATS = {
  { name = "json", extension = "json", help = "Answer in JSON." },
  { name = "markdown", extension = "md", help = "Answer in Markdown." },
  { name = "latex", extension = "tex", help = "Answer in LaTeX, with booktabs." },
  { name = "svg", extension = "svg", help = "Answer with a chart of the scores." },
}

-- A report in words under such a name would pass for what it is not, or replace ballots.
local FOREIGN_EXTENSIONS = " csv tsv xlsx html pdf png jpg docx soc soi toc toi cat blt abif "
-- Saving under these is released behaviour, so it only gets a warning.
local UNWRITTEN_EXTENSIONS = " lp mps ods xls xlsx pb cvotes doc odt rtf htm xml "

---@param command table
---@param limits string[]? what the report can show more or fewer of; without them it has no chart
function output.configure(command, limits)
  local group = {}
  for _, format in ipairs(FORMATS) do
    if limits or format.name ~= "svg" then
      group[#group + 1] = command:flag("--" .. format.name, format.help)
    end
  end
  command:mutex(table.unpack(group))
  group[#group + 1] = command:flag("--standalone", "Answer with a whole LaTeX document.")
  group[#group + 1] = flags.value(
    command,
    "-o --output",
    "FILE",
    "Save the answer; .json, .md, .tex or .svg sets its format."
  )
  for _, limit in ipairs(limits or {}) do
    local help = ("Show at most this many %s."):format(limit)
    group[#group + 1] = flags.value(command, "--max-" .. limit, "N", help, flags.integer)
  end
  group[#group + 1] = limits
    and command:flag("--ballots", "In Markdown or LaTeX, list the ballots.")
  group[#group + 1] = limits and command:flag("--all", "Leave nothing out.")
  command:group("The answer", table.unpack(group))
end

---@param args table
---@return "json"|"markdown"|"latex"|"svg"|nil # nil for plain text
function output.format(args)
  local extension, implied = files.extension(args.output), nil
  for _, format in ipairs(FORMATS) do
    if args[format.name] and args.standalone and format.name ~= "latex" then
      errors.fail("--standalone goes with --latex, not with --%s", format.name)
    end
    if args[format.name] then return format.name end
    if format.extension == extension then implied = format.name end
  end
  return args.standalone and "latex" or implied
end

---@param args table
---@param key string the argument that names a file to write
---@param others string[] arguments that name other files
---@return string? # the first of those that names the same one
function output.other_use(args, key, others)
  local path = args[key]:gsub("^%./", "")
  for _, other in ipairs(others) do
    if args[other] and args[other]:gsub("^%./", "") == path then return other end
  end
end

---Refuses, before any work, a file for the answer that is a slip.
---@param args table
function output.check_path(args)
  local format = output.format(args)
  if args.ballots and format ~= "markdown" and format ~= "latex" then
    errors.fail "--ballots goes with --markdown or --latex"
  end
  if (args.output or "-") == "-" then return end
  local taken = output.other_use(args, "output", { "file", "pool", "prices", "save" })
  if taken then
    local what = taken == "save" and "saved ballots" or "input"
    errors.fail("%s: the answer would replace the %s", args.output, what)
  end
  local extension = files.extension(args.output)
  local named = output.format { output = args.output }
  if named and named ~= format then
    warnings.add { ("%s gets %s, as the flags ask, not %s"):format(args.output, format, named) }
  end
  if extension and not format and FOREIGN_EXTENSIONS:find(" " .. extension .. " ") then
    errors.fail("the answer cannot be saved as .%s; --help lists its formats", extension)
  elseif extension and UNWRITTEN_EXTENSIONS:find(" " .. extension .. " ") then
    local advice = (extension == "lp" or extension == "mps")
        and "; for an integer program, use 'hustings attack --program FILE.lp'"
      or ""
    warnings.add {
      ("%s gets the answer, which is not in the .%s format%s"):format(
        args.output,
        extension,
        advice
      ),
    }
  end
end

---@param args table
---@return hustings.LatexOptions
function output.options(args)
  local options = { standalone = args.standalone, ballots = args.ballots }
  for _, limit in ipairs { "levels", "candidates", "changes" } do
    options[limit] = args["max_" .. limit] or args.all and math.huge or nil
  end
  return options
end

---@param args table
---@return hustings.Screen
function output.screen(args)
  local columns = (args.output or "-") == "-" and terminal.columns(io.stdout) or nil
  local wanted = (os.getenv "NO_COLOR" or "") == "" and os.getenv "TERM" ~= "dumb"
  return { columns = columns, colour = columns and wanted }
end

---@param args table
---@param content string
function output.save(args, content)
  local path, format = args.output or "-", output.format(args)
  files.save(path, content)
  -- JSON and SVG go to a program, which may pass no warning on.
  if path == "-" and format ~= "json" and format ~= "svg" then warnings.printed(content) end
end

---@param args table
---@param subject hustings.Election|hustings.Result
---@param in_words fun(subject: any, options: hustings.Limits, screen: hustings.Screen): string
function output.report(args, subject, in_words)
  local format, options = output.format(args), output.options(args)
  warnings.add(type(subject) == "table" and subject.warnings or subject:warnings())
  local content = format and subject[format](subject, options)
    or in_words(subject, options, output.screen(args)) .. "\n"
  output.save(args, content)
end

return output
