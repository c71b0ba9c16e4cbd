-- hustings reduce: one of the paper's reductions, applied to a source problem.
local data = require "hustings.cli.data"
local errors = require "hustings.support.errors"
local flags = require "hustings.cli.flags"
local json = require "hustings.report.json"
local output = require "hustings.cli.output"
local question_flags = require "hustings.cli.question_flags"
local warnings = require "hustings.cli.warnings"

local reduce = { summary = "Turn Partition, X3C or single-vote swap bribery into an attack." }

local SOURCES = { "partition", "x3c", "single_vote_swap" }
local SIZES = {
  { "items", "Partition: how many items." },
  { "max", "The largest item, or the largest price of a swap." },
  { "elements", "X3C: how many elements." },
  { "sets", "X3C: how many sets." },
  { "candidates", "Single-vote swap bribery: how many candidates." },
}

local EPILOG = [[
It writes a scenario script, or in Markdown or LaTeX the table of ballots.
Without a problem, it lists those of the source.
Partition takes a list of numbers; the others take JSON such as
   {"elements": 6, "sets": [ [1, 2, 3], [2, 4, 5], [4, 5, 6] ]}
   {"ranking": ["a", "p"], "target": "p", "top": 1, "budget": 3,
    "price": {"a": {"p": 2}}}

Examples:
   hustings reduce partition
   echo 3 1 1 2 2 1 | hustings reduce partition bucklin-CCWM - --solve
   hustings reduce x3c fallback-CUB --random --answer no --seed 1 -o no.lua
   hustings reduce partition fallback-CWEB --random --items 4 --latex]]

---@param command table
function reduce.configure(command)
  flags.describe(command, "SOURCE [PROBLEM (FILE | --random)] [options]", EPILOG)
  command:argument("source", table.concat(SOURCES, ", ") .. ".")
  command:argument("problem", "The paper's name, such as bucklin-CCWM."):args "?"
  command:argument("file", "The source, or '-' for standard input."):args "?"
  command:flag("--as-printed", "Use Theorem 4.3's construction without its repair.")
  command:flag("--solve", "Run the attack, and map it back to the source.")
  question_flags.configure_search(command)
  output.configure(command)
  local group = {
    command:flag("--random", "Draw the source at random."),
    flags.value(command, "--answer", { "yes", "no" }, "Its answer"),
    flags.value(command, "--seed", "N", "The same seed gives the same source.", flags.integer),
  }
  for _, size in ipairs(SIZES) do
    group[#group + 1] = flags.value(command, "--" .. size[1], "N", size[2], flags.integer)
  end
  command:group("A random source", table.unpack(group))
end

---@param module table
---@param args table
---@return table
local function source_of(module, args)
  local options = flags.pick(args, "seed items max elements sets candidates")
  if args.answer then options.answer = args.answer == "yes" end
  if (args.file == nil) == (args.random == nil) then
    errors.fail "reduce needs either a file or --random"
  end
  if args.random then return module.random(options) end
  if next(options) then errors.fail("--%s goes with --random", (next(options))) end
  local source = data.read(args.file)
  source.price = data.prices(source.price, 0)
  return source
end

---The construction as printed has attacks that stand for no certificate.
---@param instance hustings.Instance
---@param r hustings.Result
---@return table?
local function certificate_of(instance, r)
  local mapped, certificate = pcall(instance.backward, instance, r)
  if mapped then return certificate end
  if not instance.theorem:find "as printed$" then error(certificate, 0) end
end

---@param instance hustings.Instance
---@param r hustings.Result?
---@return string
local function in_json(instance, r)
  local keys = "problem theorem source attack options election result certificate"
  return json.encode(json.object(keys, {
    election = json.ballots(instance.election),
    result = r and json.answer(r),
    certificate = r and certificate_of(instance, r),
  }, instance))
end

---@param instance hustings.Instance
---@param r hustings.Result
---@return string
local function in_words(instance, r)
  local of, lines = require("hustings.report.lua_source").of, { tostring(instance) .. "." }
  lines[2], lines[3] = "Source: " .. of(instance.source), tostring(r)
  if r.status == "yes" then
    local certificate = certificate_of(instance, r)
    lines[4] = "Certificate: "
      .. (certificate and of(certificate) or "none; this attack maps to none")
  end
  return table.concat(lines, "\n") .. "\n"
end

---@param instance hustings.Instance
---@param r hustings.Result?
---@param format "markdown"|"latex"
---@param args table
---@return string
local function typeset(instance, r, format, args)
  local solution = r and { result = r, certificate = certificate_of(instance, r) }
  return require("hustings.report." .. format).instance(instance, output.options(args), solution)
end

---@param args table
function reduce.run(args)
  local name = errors.choice(flags.respell(args.source, SOURCES), "source problem", SOURCES)
  local module = require("hustings.reductions." .. name)
  output.check_path(args)
  local format = output.format(args)
  if format == "svg" then errors.fail "reduce draws no chart; --help lists its formats" end
  local for_search = args.time_limit and "--time-limit" or args.method and "--method"
  if for_search and not args.solve then
    warnings.add { for_search .. " has no effect without --solve" }
  end
  local is_typeset = format == "markdown" or format == "latex"
  if not args.problem then
    if args.random or args.solve or is_typeset then
      errors.fail("reduce needs a problem; 'hustings reduce %s' lists them", name)
    end
    local list = format == "json" and json.encode(module.problems)
    return output.save(args, list or table.concat(module.problems, "\n") .. "\n")
  end
  local problem = flags.respell(args.problem, module.problems)
  local instance = module.reduce(source_of(module, args), problem, flags.pick(args, "as_printed"))
  local r = args.solve and instance:solve(flags.pick(args, "time_limit method")) or nil
  local content = is_typeset and typeset(instance, r, format, args)
    or format == "json" and in_json(instance, r)
    or r and in_words(instance, r)
    or instance:script()
  output.save(args, content)
end

return reduce
