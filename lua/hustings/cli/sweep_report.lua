-- The flags that `hustings sweep` and `hustings merge` share, and what both give at their end.
local Experiment = require "hustings.sweep.experiment"
local errors = require "hustings.support.errors"
local files = require "hustings.support.files"
local flags = require "hustings.cli.flags"
local output = require "hustings.cli.output"
local plot = require "hustings.sweep.plot"
local row_formats = require "hustings.sweep.row_formats"
local summary = require "hustings.sweep.summary"
local text = require "hustings.support.text"
local warnings = require "hustings.cli.warnings"

local sweep_report = {}

local FAILED_TRIALS_STATUS = 3
local DOCUMENTS = { md = "markdown", tex = "latex" }

---@param command table of argparse
function sweep_report.configure_experiment(command)
  local help = "Trials in each cell, in place of the experiment's number."
  flags.value(command, "--trials", "N", help, flags.positive(Experiment.row_limit))
  command:flag("--keep-rows", "The rows from before an edit of the experiment still stand.")
end

---@param command table of argparse
function sweep_report.configure(command)
  local markdown = command:flag("--markdown", "Print the summary in Markdown.")
  local latex = command:flag("--latex", "Print it in LaTeX, with booktabs.")
  command:mutex(markdown, latex)
  command:group(
    "The summary",
    markdown,
    latex,
    command:flag("--standalone", "Make the LaTeX a whole document."),
    command
      :option("--summary", "Also save it in this .csv, .jsonl, .md or .tex file.")
      :argname("FILE")
      :count "*",
    flags.value(
      command,
      "--plot",
      "FILE",
      "Have gnuplot draw it: .svg, .pdf or .png, or .gp for the script."
    ),
    flags.value(command, "-y --result", "NAME", "The result to plot, if there are several."),
    flags.value(
      command,
      "-x --against",
      "NAME",
      "Its parameter; by default the one with most values."
    ),
    command:flag("-q --quiet", "Print only what went wrong.")
  )
end

---@param format string
---@param ... any
function sweep_report.warn(format, ...)
  io.stdout:flush()
  io.stderr:write("hustings: ", text.printable(format:format(...)), "\n")
end

---@param path string
---@return boolean
local function holds_results(path)
  local file <close> = io.open(path, "rb")
  local start = file and file:seek "set" and file:read(20) or ""
  return start:find("^" .. row_formats.jsonl.opening) or start:find("^" .. row_formats.csv.opening)
end

---@param path string
---@return boolean
local function is_for_rows(path)
  return (path:lower():find "%.csv$" or path:lower():find "%.jsonl?$" or path:find "%.ndjson$")
    ~= nil
end

---@param path string
---@return "markdown"|"latex"|nil
local function document_format(path)
  return DOCUMENTS[files.extension(path)]
end

---@param args table
---@return "markdown"|"latex"|nil # of the summary that is printed
local function printed_format(args)
  local saves_latex = false
  for _, path in ipairs(args.summary) do
    saves_latex = saves_latex or document_format(path) == "latex"
  end
  return output.format(
    flags.pick(args, saves_latex and "markdown latex" or "markdown latex standalone")
  )
end

---Refuses, before any work, a flag or name that is a slip or under which results would be lost.
---@param path string of the results
---@param args table
function sweep_report.check(path, args)
  if not is_for_rows(path) then
    local advice = document_format(path) and "; --summary saves a table" or ""
    errors.fail("%s: the name must end in .jsonl or .csv%s", path, advice)
  end
  for _, other in ipairs(args.summary) do
    if not (is_for_rows(other) or document_format(other)) then
      errors.fail("%s: the name must end in .jsonl or .csv, or in .md or .tex", other)
    end
    if other == path or holds_results(other) then
      errors.fail("%s: the summary would replace a sweep's results", other)
    end
  end
  printed_format(args)
  if args.plot then
    plot.check_path(args.plot)
  elseif args.result or args.against then
    errors.fail("--%s goes with --plot", args.result and "result" or "against")
  end
end

---@param means hustings.Summary
---@param format "markdown"|"latex"
---@param args table
---@return string
local function document(means, format, args)
  return require("hustings.report." .. format).set(summary.blocks(means), output.options(args))
end

---@param results hustings.Results
---@param args table
---@param detail string how the rows came there
---@return integer status
function sweep_report.finish(results, args, detail)
  local means, list, failed = summary.of(results), results:list(), {}
  for _, row in ipairs(list) do
    failed[#failed + 1] = row.error and row
  end
  local format = printed_format(args)
  if format or not args.quiet then
    files.save("-", format and document(means, format, args) or summary.show(means))
  end
  if not args.quiet then
    local share = #list < results.size and " of " .. text.number(results.size) or ""
    local rows_in = ("%s%s in %s"):format(
      text.count(#list, "row"),
      share,
      text.printable(results.path)
    )
    files.save(format and "/dev/stderr" or "-", ("%s (%s).\n"):format(rows_in, detail))
  end
  warnings.add(means.doubts)
  if failed[1] then
    local count = text.count(#failed, "trial")
    sweep_report.warn("%s failed; the first is row %d: %s", count, failed[1].row, failed[1].error)
  end
  sweep_report.check(results.path, args) -- The results may have a summary's name as well.
  for _, path in ipairs(args.summary) do
    format = document_format(path)
    files.save(
      path,
      format and document(means, format, args)
        or row_formats.encode(row_formats.format_of(path), means.columns, means.rows)
    )
  end
  if args.plot then plot.save(args.plot, means, args.result, args.against) end
  return failed[1] and FAILED_TRIALS_STATUS or 0
end

return sweep_report
