-- Tests a claim on seeded random inputs, and shrinks an input on which it fails.
local errors = require "hustings.support.errors"
local new_rng = require("hustings.random.rng").new
local result = require "hustings.attacks.result"
local shrink = require "hustings.falsify.shrink"
local sorted_keys = require "hustings.support.sorted_keys"
local lua_source = require "hustings.report.lua_source"
local text = require "hustings.support.text"
local note_doubts = require "hustings.attacks.doubts"

local falsify = {}

---@class hustings.Falsification
---@field generate fun(rng: hustings.Rng): any
---@field claim fun(input: any): any "unknown" leaves the input undecided
---@field assume (fun(input: any): any)? inputs for which it is false are passed over
---@field trials integer?
---@field shrinks integer? how many smaller inputs to try at most
---@field seed integer?
---@field quiet boolean?

---@class hustings.Finding
---@field seed integer
---@field trial integer
---@field original any the input before shrinking
---@field steps integer how often it shrank
---@field error any what the claim raised, if it did not return false
---@field undecided integer how many earlier trials had no answer
---@field yes ("source"|"attack")? the side of a reduction that said yes, while the other said no
---@field unproven boolean? a solve of the claim's stopped early, which may be why it failed

---@alias hustings.Failure { error: any, yes: string?, unproven: boolean? }
---@alias hustings.Judge fun(input: any): hustings.Failure?, boolean? the second if undecided

local TRIALS, SHRINKS = 1000, 10000
local SHARED_OPTIONS = { "generate", "assume", "trials", "shrinks", "seed", "quiet" }

---Calls a function of the script's on a copy, which it may spoil. Only Ctrl-C is not caught.
---@param action function
---@param input any
---@return { n: integer, [1]: boolean, [2]: any }
local function try(action, input)
  local outcome = table.pack(pcall(action, shrink.copy(input)))
  if not outcome[1] and tostring(outcome[2]):find "interrupted!$" then error(outcome[2], 0) end
  return outcome
end

---@param answer any a certificate or a truth value, or a result or its status
---@return "yes"|"no"|"unknown"
local function status_of(answer)
  if getmetatable(answer) == result.metatable then return answer.status end
  if answer == "no" or answer == "unknown" then return answer end
  return answer and "yes" or "no"
end

---@param problem any what was raised
---@return hustings.Failure?
---@return boolean? undecided
local function failure_by(problem)
  if problem == "not enough memory" then return nil, true end
  return { error = problem or "nil" }
end

---@param claim function
---@param input any
---@param seen { no: boolean? } notes a "no" that passed, as Lua takes it for true
---@return hustings.Failure?
---@return boolean? undecided
local function judge_claim(claim, input, seen)
  local doubts <close> = note_doubts()
  local outcome = try(claim, input)
  if outcome.n == 1 then
    errors.fail "h.falsify: claim returned nothing; return true if it holds"
  end
  if outcome[1] and outcome[2] then
    seen.no = seen.no or status_of(outcome[2]) == "no"
    return nil, status_of(outcome[2]) == "unknown"
  end
  local failure, undecided = {}, nil
  if not outcome[1] then
    failure, undecided = failure_by(outcome[2])
  end
  -- The claim may be about stopped solves, so the failure stands, with a caution.
  if failure then failure.unproven = doubts.unproven end
  return failure, undecided
end

---@param problem any
---@return string # what two errors share if they differ only in their numbers and names
local function gist(problem)
  if type(problem) ~= "string" then return type(problem) end
  local place, message = problem:match "^(.-:%d+:)(.*)$"
  return (place or "") .. (message or problem):gsub('%b""', ""):gsub("[%d,]+", "")
end

---Takes each smaller input that still fails, until none does. A smaller input may be one that the
---claim was not written for, so an error counts only if it is the one that was being shrunk.
---@param options hustings.Falsification
---@param judge hustings.Judge
---@param input any
---@param failure hustings.Failure
---@param tries integer
---@return any input
---@return hustings.Failure
---@return integer steps
local function minimise(options, judge, input, failure, tries)
  local steps, passed_over = 0, 0
  ---@param smaller any
  ---@return hustings.Failure?
  local function still_fails(smaller)
    local assumed = options.assume and try(options.assume, smaller)
    if assumed and not (assumed[1] and assumed[2]) then return nil end
    local found = judge(smaller)
    if not found or found.unproven and not failure.unproven then return nil end
    return (not found.error or gist(found.error) == gist(failure.error)) and found or nil
  end
  while true do
    -- After a step, go on from the same place in the list: the earlier entries have just held.
    local next_smaller, place, found = coroutine.wrap(shrink.each), 0, nil
    local smaller = next_smaller(input, coroutine.yield)
    while smaller ~= nil and tries > 0 and not found do
      if place >= passed_over then
        tries, found = tries - 1, still_fails(smaller)
      end
      if not found then
        place, smaller = place + 1, next_smaller()
      end
    end
    if found then
      input, failure, steps, passed_over = smaller, found, steps + 1, place
    elseif passed_over > 0 then
      passed_over = 0
    else
      return input, failure, steps
    end
  end
end

local SIDES = {
  source = "-- The source has a solution, but the attack says no.",
  attack = "-- The attack says yes, but the source has no solution.",
}

---@param input any
---@param finding hustings.Finding
local function show(input, finding)
  local heading = "-- The claim fails in trial %d of seed %d, and on this input, shrunk in %s."
  print(heading:format(finding.trial, finding.seed, text.count(finding.steps, "step")))
  if finding.error then print("-- It raises: " .. text.printable(tostring(finding.error))) end
  if finding.yes then print(SIDES[finding.yes]) end
  if finding.unproven then
    print "-- A search stopped before it had proven its answer, so this may be no counterexample."
  end
  if finding.undecided > 0 then
    print(("-- Undecided before it: %s."):format(text.count(finding.undecided, "trial")))
  end
  print("local counterexample = " .. lua_source.of(input))
end

---@param options hustings.Falsification
---@param judge hustings.Judge
---@return any counterexample
---@return (hustings.Finding|{ seed: integer, tested: integer, undecided: integer })?
local function search(options, judge)
  errors.typed(options.generate, "generate", "function")
  if options.assume ~= nil then errors.typed(options.assume, "assume", "function") end
  local trials = errors.integer(options.trials or TRIALS, "trials", 1)
  local tries = errors.integer(options.shrinks or SHRINKS, "shrinks")
  local seed = options.seed or new_rng():seed()
  local seeds, tested, undecided = new_rng(seed), 0, 0
  for trial = 1, trials do
    local original = options.generate(new_rng(seeds:seed()))
    if original == nil then errors.fail "h.falsify: generate returned nothing" end
    if not options.assume or options.assume(shrink.copy(original)) then
      local first, open = judge(original)
      tested, undecided = tested + 1, undecided + (open and 1 or 0)
      if first then
        local input, finding, steps = minimise(options, judge, original, first, tries)
        finding.seed, finding.trial, finding.original = seed, trial, original
        finding.steps, finding.undecided = steps, undecided
        if not options.quiet then show(input, finding) end
        return input, finding
      end
    end
  end
  if tested == 0 then
    errors.fail "h.falsify: assume passed over every input; nothing was tested"
  end
  if undecided == 0 then return nil end
  local share = ("%s of %s"):format(text.number(undecided), text.count(tested, "trial"))
  if undecided == tested then errors.fail("h.falsify: %s undecided; nothing was tested", share) end
  if not options.quiet then print(("-- No counterexample, but %s undecided."):format(share)) end
  return nil, { seed = seed, tested = tested, undecided = undecided }
end

---@param options hustings.Falsification
---@return any counterexample nil if the claim failed in no trial
---@return table? # the finding; without a counterexample, only a count of any undecided trials
function falsify.falsify(options)
  errors.options(options, "h.falsify", { "claim", table.unpack(SHARED_OPTIONS) })
  local claim = errors.typed(options.claim, "claim", "function")
  local seen = {}
  local found = table.pack(search(options, function(input)
    return judge_claim(claim, input, seen)
  end))
  if seen.no and not options.quiet then
    print '-- The claim returned a "no", which counts as true; return status == "yes" instead.'
  end
  return table.unpack(found, 1, found.n)
end

---@param built any what the script's `reduce` returned
---@return hustings.Result
local function attack_on(built)
  if type(built) ~= "table" or not (built.election and built.attack and built.options) then
    errors.fail "reduce must return a table with an election, an attack and its options"
  end
  local attacks, attack = require("hustings.attacks.solver").built_in, built.attack
  if type(attack) == "string" then
    attack = attacks[attack] or errors.unknown("attack", attack, sorted_keys(attacks))
  end
  return attack(built.election, built.options)
end

---Looks for a source whose answer a reduction does not keep.
---@param options { from: table, reduce: function } and those of `falsify`, apart from `claim`
---@return any source
---@return table? # as from `falsify`
function falsify.reduction(options)
  errors.options(options, "h.falsify_reduction", { "from", "reduce", table.unpack(SHARED_OPTIONS) })
  local from, reduce = options.from, errors.typed(options.reduce, "reduce", "function")
  if type(from) ~= "table" or not from.solve or not (from.random or options.generate) then
    errors.fail "from must be a module with solve and random, such as hustings.reductions.partition"
  end
  local plain = {}
  for _, name in ipairs(SHARED_OPTIONS) do
    plain[name] = options[name]
  end
  plain.generate = options.generate
    or function(rng)
      return from.random { seed = rng:seed() }
    end
  ---@param input any
  ---@return string source
  ---@return string attack
  local function statuses(input)
    return status_of((from.solve(shrink.copy(input)))), attack_on(reduce(input)).status
  end
  return search(plain, function(input)
    local doubts <close> = note_doubts() -- The source, too, may be solved by an attack.
    local ran, of_source, of_attack = table.unpack(try(statuses, input))
    if doubts.unknown or of_source == "unknown" or of_attack == "unknown" then return nil, true end
    if not ran then return failure_by(of_source) end
    return of_source ~= of_attack and { yes = of_source == "yes" and "source" or "attack" } or nil
  end)
end

return falsify
