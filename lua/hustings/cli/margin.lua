-- hustings margin: the least cost of defeating the winner, and of electing each candidate.
local ballot_files = require "hustings.cli.ballot_files"
local definitions = require "hustings.attacks.definitions"
local question = require "hustings.report.question"
local errors = require "hustings.support.errors"
local flags = require "hustings.cli.flags"
local hustings = require "hustings"
local outcomes = require "hustings.report.outcomes"
local output = require "hustings.cli.output"
local question_flags = require "hustings.cli.question_flags"
local margin_report = require "hustings.cli.margin_report"
local turns = require "hustings.cli.turns"
local warnings = require "hustings.cli.warnings"

local margin = { summary = "Find the margin of victory, and the cost of electing each candidate." }

local EASY_SECONDS_PER_VOTE = 1e-6

local EXAMPLES = [[
Examples:
   hustings margin ballots.csv
   hustings margin ballots.soi --margin-only --json
   hustings margin ward.blt --attack shift --time-limit 10 --latex
   hustings margin ward.blt --attack delete-voters     # how many must stay home
   hustings margin ward.blt --attack delete-candidates # who must withdraw]]

---@param command table
function margin.configure(command)
  flags.describe(command, "FILE [options]", question_flags.kinds() .. "\n\n" .. EXAMPLES)
  ballot_files.configure_file(command)
  flags.value(command, "--attack", "KIND", "The measure; by default bribery.", question_flags.kind)
  command:flag("--margin-only", "Leave out the costs of electing, which take longer.")
  question_flags.configure(command)
  output.configure(command)
  ballot_files.configure_reading(command)
end

---What is known of the cheapest among several attacks.
---@param costs hustings.Cost[]
---@return hustings.Cost
local function cheapest(costs)
  local best = flags.pick(turns.by_cost(costs)[1], "target status cost lower_bound picked")
  for _, known in ipairs(costs) do
    best.lower_bound = math.min(best.lower_bound, known.lower_bound)
  end
  best.optimal = best.cost == best.lower_bound
  if not best.cost and best.lower_bound < math.huge then best.status = "unknown" end
  return best
end

---The one place where the margin meets its attack, of which it needs only a least cost.
---@param attack hustings.Attack
---@param e hustings.Election
---@param options hustings.Options without a goal
---@param goal "elect"|"defeat"
---@return hustings.Turns
local function plan_for(attack, e, options, goal)
  local plan = { limit = options.time_limit, easy = #e * EASY_SECONDS_PER_VOTE }
  function plan.measure(target, seconds)
    local asked = {}
    for key, value in pairs(options) do
      asked[key] = value
    end
    asked[goal], asked.time_limit = target, seconds
    local r = hustings[attack.name](e, asked)
    warnings.add(r.warnings)
    local picked = definitions.picks_candidates(attack) and r.changes and {} or nil
    for i, change in ipairs(picked and r.changes or {}) do
      picked[i] = change.candidate
    end
    return r, picked
  end
  return plan
end

---@param names string[]
---@return table<string, boolean>
local function set_of(names)
  local set = {}
  for _, name in ipairs(names) do
    set[name] = true
  end
  return set
end

---Every loser whose withdrawal or entry alone changes who wins. A least cost would name only one.
---@param q hustings.Question
---@param before hustings.Outcome
---@return hustings.Spoiler[]
local function lone_spoilers(q, before)
  local stands, wins, spoilers = set_of(before.election:candidates()), set_of(before.winners), {}
  for _, spoiler in ipairs(q.spoilers or q.original:candidates()) do
    local names = {}
    for _, name in ipairs(q.original:candidates()) do
      names[#names + 1] = (stands[name] or false) ~= (name == spoiler) and name or nil
    end
    local after = wins[spoiler] and before
      or outcomes.of(q.original:with { candidates = names }, nil, q.tie_break)
    if table.concat(after.winners, "\0") ~= table.concat(before.winners, "\0") then
      spoilers[#spoilers + 1] = { candidate = spoiler, winners = after.winners }
    end
  end
  return spoilers
end

---Prints each cost as soon as a pass has settled it.
---@param found hustings.Margin
---@param plan hustings.Turns
local function print_as_found(found, plan)
  warnings.show()
  local next_rows = margin_report.rows_in_batches(found)
  function plan.on_pass()
    output.save({}, next_rows())
  end
  local ended, problem = pcall(turns.take, found.elect, plan)
  -- After Ctrl-C, the bounds so far are still worth having.
  if ended or problem == "interrupted!" then output.save({}, next_rows(true)) end
  if not ended then error(problem, 0) end
end

---A document or a file comes whole, so if that takes long the margin goes ahead of it.
---@param found hustings.Margin
---@param plan hustings.Turns
---@param args table
local function save_whole(found, plan, args)
  function plan.on_delay()
    plan.on_delay = nil
    io.stderr:write(margin_report.verdict(found), "\n")
    warnings.show()
  end
  turns.take(found.elect, plan)
  output.save(args, margin_report.whole(found, output.format(args), output.options(args)))
end

---@param args table
function margin.run(args)
  local format = output.format(args)
  if format == "svg" then errors.fail "margin has no chart; winners and attack do" end
  output.check_path(args)
  args.kind = args.attack or "bribery"
  local e, options = question_flags.read(args)
  local attack = definitions.named[args.kind]
  local q = question.new(e, attack.name, attack, options)
  if #(q.spoilers or {}) >= #e:candidates() then
    errors.fail "--spoilers must leave a candidate who stands"
  end
  local before = outcomes.before(q)
  local winners = before.winners -- Where a tie loses, any one of several is already defeated.
  local found = {
    before = before,
    question = q,
    elect = turns.costs(args.margin_only and {} or before.election:candidates()),
  }
  local to_defeat = plan_for(attack, e, options, "defeat")
  local whole, opening = format or (args.output or "-") ~= "-", nil
  if definitions.picks_candidates(attack) and not attack.splits then
    to_defeat.measure(winners[1], 0) -- which refuses a bad question before anything is printed
    found.spoilers = lone_spoilers(q, before)
    opening = not whole and margin_report.opening(found)
    if opening then output.save({}, opening) end
  end
  local defeats = turns.costs(args.winner_model == "nonunique" and winners or { winners[1] })
  turns.take(defeats, to_defeat)
  found.defeat = cheapest(defeats)
  local to_elect = plan_for(attack, e, options, "elect")
  if whole then return save_whole(found, to_elect, args) end
  output.save(
    {},
    (opening and "" or margin_report.opening(found)) .. margin_report.verdict(found) .. "\n"
  )
  print_as_found(found, to_elect)
end

return margin
