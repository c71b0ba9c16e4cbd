local h = require "hustings"
local support = require "spec.support"

local LIMIT = 1 << 62

local function fallback(...)
  return h.election { rule = "fallback", candidates = { "a", "b", "p" }, votes = { ... } }
end

local function each_method(attack, e, options, check)
  for _, method in ipairs(attack:methods(e, options)) do
    options.method = method
    check(method)
  end
end

-- For each attack, a vote with which p wins once every voter has bought one unit, and not before.
local ONE_UNIT = {
  bribery = { ranking = { "a" } },
  swap_bribery = { ranking = { "a", "p" } },
  shift_bribery = { ranking = { "a", "p" } },
  extension_bribery = { ranking = {} },
  support_bribery = { ranking = { "p" }, approved = 0 },
}

for name, shape in pairs(ONE_UNIT) do
  local attack = h[name]

  local function vote(count, weight)
    return { ranking = shape.ranking, approved = shape.approved, count = count, weight = weight }
  end

  -- Both of two voters must be bought, and their total weight is the limit.
  local function pair()
    local outsider = #shape.ranking == 0 or shape.approved
    if not outsider then return fallback(vote(1, LIMIT // 2), vote(1, LIMIT // 2)) end
    return fallback(vote(1, LIMIT // 4), vote(1, LIMIT // 4), ("%d: a"):format(LIMIT // 4), {
      ranking = { "b" },
      weight = LIMIT // 4,
    })
  end

  local function priced(first, second)
    return { elect = "p", price = { first, second, math.huge, math.huge } }
  end

  describe(name, function()
    it("finds a cost of exactly 2^62 at a total weight of 2^62", function()
      local e, options = pair(), priced(LIMIT - 1, 1)
      assert.equal(LIMIT, e:total_weight())
      each_method(attack, e, options, function(method)
        local result = attack(e, options)
        assert.same({ LIMIT, true }, { result.cost, result.optimal }, method)
        assert.same({ "p" }, result.election:winners())
        support.contains(tostring(result), "4,611,686,018,427,387,904")
      end)
    end)

    it("names the limit for a cost of one more, but decides any budget", function()
      local e, options = pair(), priced(LIMIT, 1)
      each_method(attack, e, options, function(method)
        options.budget = nil
        support.fails("the least cost exceeds the limit of 2^62", attack, e, options)
        options.budget = LIMIT
        assert.equal("no", attack(e, options).status, method)
      end)
    end)

    it("does not overflow on 2^62 voters at a price of 2^62", function()
      local e = fallback(vote(LIMIT - 9, 1), "9: b")
      support.fails("limit of 2^62", attack, e, { elect = "p", price = { LIMIT, math.huge } })
    end)

    it("refuses a price or a budget past the limit", function()
      support.fails("exceeds the limit of 2^62", attack, pair(), priced(LIMIT + 1, 1))
      support.fails("limit of 2^62", attack, pair(), { elect = "p", budget = LIMIT + 1 })
    end)
  end)
end

describe("manipulation", function()
  for _, rule in ipairs { h.bucklin, h.fallback } do
    it("may fill a " .. rule.name .. " election up to 2^62, and no further", function()
      local e = rule(("a > b > p [weight = %d]"):format(LIMIT // 2 - 1))
      for _, goal in ipairs { { elect = "p" }, { defeat = "a" } } do
        goal.manipulators = { LIMIT // 2, 1 }
        each_method(h.manipulation, e, goal, function(method)
          assert.equal(LIMIT, e:manipulation(goal).election:total_weight(), method)
        end)
        goal.manipulators = { LIMIT // 2, 2 }
        support.fails("limit of 2^62", h.manipulation, e, goal)
      end
    end)

    it("seeks the smallest " .. rule.name .. " coalition up to the limit", function()
      local function against(voters)
        local ballot = rule == h.bucklin and "a > b > p" or "a | {b, p}"
        return rule(voters .. ": " .. ballot):manipulation { elect = "p" }
      end
      assert.equal(LIMIT // 2, against(LIMIT // 2 - 1).cost)
      support.fails("limit of 2^62", against, LIMIT // 2)
    end)
  end
end)

describe("an election", function()
  it("refuses one unit of weight or one voter past 2^62", function()
    local full = LIMIT .. ": a"
    support.fails("total weight exceeds the limit of 2^62", fallback, full, "b")
    support.fails("voters exceeds the limit of 2^62", fallback, full, "b [weight = 0]")
    support.fails("limit of 2^62", fallback, ("%d: a [weight = %d]"):format(LIMIT, LIMIT))
    support.fails("limit of 2^62", fallback, "99999999999999999999: a")
  end)
end)

describe("the time limit", function()
  local e = h.random { voters = 2, candidates = 100000, seed = 1 }

  it("cuts short the reading of billions of prices", function()
    local result = e:swap_bribery { elect = "c1", price = math.abs, time_limit = 0 }
    assert.same({ "unknown", 0 }, { result.status, result.lower_bound })
  end)

  it("cuts short the listing of moves", function()
    local now = require("hustings.core").now
    local slow = h.attack {
      name = "slow",
      moves = function()
        local started = now()
        repeat
        until now() > started + 0.6
        return {}
      end,
    }
    assert.equal("unknown", slow(e, { elect = "c1", time_limit = 0 }).status)
  end)
end)

describe("in 200 MB of address space", function()
  local function run(script)
    -- AddressSanitizer reserves terabytes, so there it limits each allocation instead.
    local limit = os.getenv "SANITIZED"
        and "export ASAN_OPTIONS=$ASAN_OPTIONS:max_allocation_size_mb=90"
      or "ulimit -v 200000"
    return support.shell(limit .. "; hustings -", 'local h = require "hustings"\n' .. script)
  end

  it("100,000 candidates are counted, attacked and reported", function()
    local output, errors = run [[
      local e = h.random { voters = 100, candidates = 100000, length = { 1, 50 }, seed = 1 }
      local result = e:bribery { defeat = e:winners()[1], winner_model = "nonunique" }
      for _, report in ipairs { tostring, result.markdown, result.latex, result.svg } do
        assert(#report(result) > 0)
      end
      print(result.optimal)
    ]]
    assert.same({ "true\n", "" }, { output, errors })
  end)

  it("what does not fit is an error that a script can catch", function()
    local output = run [[
      print(select(2, pcall(h.random, { voters = 1e8, candidates = 3 })))
      print(select(2, pcall(h.random, { voters = 1e12, candidates = 3 })))
    ]]
    assert.matches("^not enough memory\n[^\n]*over the limit of 100,000,000\n$", output)
  end)
end)
