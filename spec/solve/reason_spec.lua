local core = require "hustings.core"
local draw = require "spec.support.draw_question"
local h = require "hustings"
local prepare = require "hustings.attacks.task"
local reason = require "hustings.attacks.reason"
local support = require "spec.support"

local ATTACKS = [[manipulation bribery swap_bribery shift_bribery extension_bribery support_bribery
  delete_voters add_voters listed]]
local SIZE = { candidates = 4, votes = 4, count = 2, manipulators = 3 }

local function all_ballots(e, prefix, ballots)
  local names = e:candidates()
  if #prefix == #names or e:rule().ballots == "partial" then table.insert(ballots, prefix) end
  for _, name in ipairs(names) do
    if not table.concat(prefix):find(name) then
      local longer = table.move(prefix, 1, #prefix, 1, {})
      table.insert(longer, name)
      all_ballots(e, longer, ballots)
    end
  end
  return ballots
end

-- For each voter, all that they may cast: { ranking, weight, cost }. The checker gives the prices,
-- under a rule that grants the goal.
local function choices_of_voters(solver, e, options)
  local voters, ballots, nothing =
    {}, all_ballots(e, {}, {}), { ranking = {}, weight = 0, cost = 0 }
  local joining = options.manipulators and #options.manipulators or options.budget
  for i = 1, solver == h.manipulation and joining or 0 do
    local weight = options.manipulators and options.manipulators[i]
    voters[i] = { not weight and nothing or nil }
    for _, ranking in ipairs(ballots) do
      table.insert(voters[i], { ranking = ranking, weight = weight or 1, cost = 1 })
    end
  end
  local function granted()
    return { options.elect }
  end
  local rule = h.rule { name = "granted", ballots = e:rule().ballots, winners = granted }
  local free =
    { elect = options.elect, defeat = options.defeat, price = options.price, pool = options.pool }
  local lenient = e:with { rule = rule }
  for index, vote in e:with({ votes = options.pool or {} }):votes() do
    local ranking = table.move(vote.ranking, 1, vote.approved or #vote.ranking, 1, {})
    local own = { ranking = ranking, weight = vote.weight, cost = 0 }
    local choices = { index > #e and nothing or own }
    local function offer(change, ballot, weight)
      local cost = vote.count > 0 and solver:check(lenient, free, { change })
      if cost then table.insert(choices, { ranking = ballot, weight = weight, cost = cost }) end
    end
    if index > #e then
      offer({ vote = index - #e }, ranking, vote.weight)
    elseif solver == h.delete_voters then
      offer({ vote = index }, {}, 0)
    elseif solver.name:find "bribery" then
      for _, ballot in ipairs(ballots) do
        offer({ vote = index, ranking = ballot }, ballot, vote.weight)
      end
    end
    for _, move in ipairs(options.lists and options.lists[index] or {}) do
      table.insert(
        choices,
        { ranking = move.ranking, weight = move.weight or vote.weight, cost = move.cost }
      )
    end
    for _ = 1, vote.count do
      table.insert(voters, choices)
    end
  end
  return voters
end

-- Every { score of x, score of y, total weight } that an attack within the budget can leave.
local function outcomes(voters, budget, points, x, y)
  local states = { { 0, 0, 0, cost = 0 } }
  for _, choices in ipairs(voters) do
    local later = {}
    for _, choice in ipairs(choices) do
      local gets = {}
      for place, name in ipairs(choice.ranking) do
        gets[name] = (points[place] or 0) * choice.weight
      end
      for _, state in pairs(states) do
        local a, b, total =
          state[1] + (gets[x] or 0), state[2] + (gets[y] or 0), state[3] + choice.weight
        local key, cost = a + (b << 20) + (total << 40), state.cost + choice.cost
        if cost <= (later[key] and later[key].cost or budget) then
          later[key] = { a, b, total, cost = cost }
        end
      end
    end
    states = later
  end
  return states
end

local function quota_at(e, round, total)
  local share = e:rounds() and e:rounds()[round].quota
  if share then return total * share[1] // share[2] + 1 end
  return e:rule()({ { ranking = e:candidates(), weight = total } }):majority()
end

-- Each claim of a clause, and by how much the scores of x and y and the quota q exceed it.
local CLAIMS = {
  ["^(%a+) gets at most (%d+) ()"] = function(n, x)
    return n - x
  end,
  ["^(%a+) keeps at least (%d+) ()"] = function(n, x)
    return x - n
  end,
  ["^(%a+) stays at least (%d+) %a+ short()"] = function(n, x, _, q)
    return q() - x - n
  end,
  ["^(%a+) keeps ()%a+ [mq]()"] = function(_, x, _, q)
    return x - q()
  end,
  ["^(%a+) stays at least (%d+) %a+ ahead of (%a+)"] = function(n, x, y)
    return x - y - n
  end,
  ["^(%a+) at best ()ties with (%a+)"] = function(_, x, y)
    return y - x
  end,
}

local function rounds_of(e, clause)
  local candidates = #e:candidates()
  local first, last = clause:match "levels (%d+) %a+ (%d+)"
  first = first or clause:match "level (%d+)" or clause:match "round (%d+)"
  if first then return tonumber(first), tonumber(last or first) end
  if clause:find "every level" then return 1, candidates end
  return e:rounds() and 1 or candidates, e:rounds() and 1 or candidates
end

-- The least room that any outcome leaves to the clause's claim.
local function least_slack(r, voters, clause)
  local e, least = r.original, math.huge
  local function meant(word)
    local names = {}
    for _, name in ipairs(e:candidates()) do
      if name == word or word == "rivals" and name ~= r.target then table.insert(names, name) end
    end
    return names[1] and names or { "" }
  end
  for pattern, slack in pairs(CLAIMS) do
    local xs, n, ys = clause:match(pattern)
    local first, last = rounds_of(e, clause)
    for round = first, xs and last or 0 do
      local points = e:rounds() and e:rounds()[round].points
        or { table.unpack({ 1, 1, 1, 1 }, 1, round) }
      local stated = tonumber(clause:match "majority of (%d+)" or clause:match "quota of (%d+)")
      for _, x in ipairs(meant(xs)) do
        for _, y in ipairs(meant(ys)) do
          for _, state in pairs(outcomes(voters, r.budget or math.huge, points, x, y)) do
            local function quota()
              return quota_at(e, round, state[3])
            end
            if stated then assert.equal(quota(), stated) end
            least = math.min(least, slack(tonumber(n), state[1], state[2], quota))
          end
        end
      end
    end
  end
  return least
end

describe("the reason for a no", function()
  for name in ATTACKS:gmatch "%S+" do
    it("states what holds after every " .. name .. ", and is never given for a yes", function()
      local refused, explained = 0, 0
      for seed = 1, support.seeds(60) do
        local solver, e, options = draw(h.rng(seed), name, SIZE)
        local r = solver(e, options)
        if r.cost then
          assert.is_nil(r.reason)
          options.budget = r.cost
          assert.is_nil(reason(prepare(core.details(solver, "solver"), e, options)), seed)
          options.budget = math.max(r.cost - 1, 0)
          r = solver(e, options)
        end
        local clauses = r.reason and r.reason:match "^[wh].-, (.*)"
        refused = refused + (r.status == "no" and 1 or 0)
        explained = explained + (r.reason and 1 or 0)
        local voters = clauses and choices_of_voters(solver, e, options)
        for clause in
          (clauses or ""):gsub("each rival", "rivals"):gsub("; and", ";"):gmatch " ?([^;]+)"
        do
          local slack, label =
            least_slack(r, voters, clause), ("seed %d: %s"):format(seed, r.reason)
          assert.is_true(slack >= 0 and slack < math.huge, label)
          local has_number = clause:find "at [lm]"
          if has_number and not r.budget then assert.equal(0, slack, label) end
        end
      end
      assert.is_true(explained > refused * 0.7, explained .. " of " .. refused)
    end)
  end

  it("reads as a sentence, in print and in JSON", function()
    local e = h.bucklin "6: a > b > p\n1: p > b > a"
    local r = e:bribery { elect = "p", budget = 1 }
    local words = "within the budget, "
      .. "p gets at most 2 votes on level 1, short of the majority of 4; "
      .. "and a keeps at least 5 votes on level 1, enough for the majority of 4, "
      .. "so the count goes no further"
    assert.is_nil(rawget(r, "reason"))
    support.contains(tostring(r), "\nReason: " .. words .. ".\n")
    support.contains(r:json(), words)
    r = e:with({ rule = "borda" }):manipulation { elect = "p", manipulators = 2 }
    assert.equal("however the manipulators vote, a stays at least 6 points ahead of p", r.reason)
  end)

  it("claims nothing of voters whom their price keeps in the election", function()
    local e = h.fallback { "3: a", "2: b" }
    assert.equal(2, e:delete_voters({ elect = "b" }).cost)
    local r = e:delete_voters { elect = "b", price = { math.huge, 1 } }
    assert.matches("^with any of the allowed changes, ", r.reason)
  end)

  it("is absent where no one rival is to blame, or only a function knows the rule", function()
    local e = h.veto "a > b > p"
    local r = e:manipulation { elect = "p", manipulators = 2 }
    assert.same({ "no" }, { r.status, r.reason })
    r = e:with({ rule = h.rule { name = "own", winners = e.candidates } }):bribery { elect = "p" }
    assert.same({ "no" }, { r.status, r.reason })
  end)
end)
