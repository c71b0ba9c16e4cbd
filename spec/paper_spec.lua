local h = require "hustings"
local source_of = require("hustings.report.lua_source").of
local support = require "spec.support"

local NAMES = { "p", "a", "b", "c", "d", "e", "f", "g" }

local function random_election(rng, rule, candidates, votes, weights)
  local list = { candidates = { table.unpack(NAMES, 1, candidates) } }
  for i = 1, votes do
    local ranking = rng:shuffle { table.unpack(list.candidates) }
    list[i] = { ranking = ranking, count = rng:integer(0, 2), weight = rng:pick(weights) }
    if rule == h.fallback then list[i].approved = rng:integer(0, candidates) end
  end
  return rule(list)
end

local function random_question(rng, attack)
  local rule = attack == h.extension_bribery and h.fallback or rng:pick { h.bucklin, h.fallback }
  local weights = rng:pick { { 1 }, { 1 }, { 0, 2 }, { 0, 1, 3, 4 } }
  local e = random_election(rng, rule, rng:integer(1, 4), rng:integer(0, 3), weights)
  local options = {
    [rng:pick { "elect", "defeat" }] = "p",
    winner_model = rng:pick { "unique", "nonunique" },
    budget = rng:pick { 0, 1, 2, math.huge, math.huge, math.huge },
  }
  if attack == h.manipulation then
    local coalition = { rng:pick(weights), rng:pick(weights) }
    options.manipulators = rng:pick { false, rng:integer(0, 2), coalition } or nil
    options.budget = math.min(options.budget, 3)
  elseif rng:integer(0, 1) == 1 then
    options.price = {}
    for i = 1, #e do
      options.price[i] = rng:pick { 0, 1, 2, 5, math.huge }
    end
  end
  return e, options
end

describe('method = "paper"', function()
  for _, attack in ipairs { h.manipulation, h.bribery, h.extension_bribery } do
    it("agrees with exhaustive search on " .. attack.name, function()
      local rng, compared = h.rng(1), 0
      while compared < 500 do
        local e, options = random_question(rng, attack)
        if table.concat(attack:methods(e, options), " "):find "paper" then
          options.method = "exhaustive"
          local expected = attack(e, options)
          options.method = "paper"
          local result, context = attack(e, options), source_of { e, options }
          assert.equal(expected.status, result.status, context)
          assert.equal(expected.cost, result.cost, context)
          assert.equal(result.status == "yes", result.optimal, context)
          compared = compared + 1
        end
      end
    end)
  end

  it("finds the smallest coalition, although a larger one may fail", function()
    local rng, fragile = h.rng(2), h.bucklin { "a > b > p > c > d", "c > d > p > a > b" }
    for k, status in pairs { [0] = "yes", "no", "yes" } do
      local options = { elect = "p", manipulators = k, method = "paper" }
      assert.equal(status, fragile:manipulation(options).status)
    end
    for _ = 1, 300 do
      local e = random_election(rng, h.bucklin, rng:integer(3, 8), rng:integer(1, 12), { 1 })
      local least
      for k = 0, e:voters() + 1 do
        local result = e:manipulation { elect = "p", manipulators = k, method = "paper" }
        least = least or result.cost
      end
      assert.equal(least, e:manipulation({ elect = "p", method = "paper" }).cost)
    end
  end)

  it("mends the slips of the preprint", function()
    local function cost(attack, e, options)
      options.method = "paper"
      return attack(e, options).cost
    end
    local twice =
      h.bucklin { "c > b > p > a", "a > c > p > b", candidates = { "a", "b", "c", "p" } }
    assert.equal(2, cost(h.manipulation, twice, { elect = "p", manipulators = 2 }))
    assert.is_nil(cost(h.manipulation, h.bucklin "p", { defeat = "p", manipulators = 2 }))
    local one_voter = h.fallback "p | {c}"
    assert.equal(1, cost(h.manipulation, one_voter, { defeat = "p", manipulators = 1 }))
    local two_classes = h.bucklin { "2: p > a > b", "2: p > b > a" }
    assert.is_nil(cost(h.bribery, two_classes, { defeat = "p", budget = 1 }))
    assert.equal(1, cost(h.extension_bribery, h.fallback { "p", "c" }, { elect = "p", budget = 1 }))
  end)

  it("takes a trillion voters as one vote", function()
    local e = h.bucklin "1000000000000: a > b > c > p"
    assert.equal(1000000000001, e:manipulation({ elect = "p", method = "paper" }).cost)
    assert.equal(1000000000000, e:manipulation({ defeat = "a", method = "paper" }).cost)
    assert.equal(500000000000, e:bribery({ defeat = "a", method = "paper" }).cost)
    local short = h.fallback { "1000000000000: a", "1000000000000: b", "7: p" }
    assert.equal(999999999994, short:extension_bribery({ elect = "p", method = "paper" }).cost)
  end)

  it("stops at the time limit without claiming an answer", function()
    local e = h.bucklin { "1000000000000: p > a > b", "1000000000000: p > b > a" }
    local result = e:bribery { defeat = "p", method = "paper", time_limit = 0.05 }
    assert.equal("unknown", result.status)
    assert.is_true(result.lower_bound <= 1000000000000)
  end)

  it("is refused where the paper has no algorithm", function()
    local e, weighted = h.bucklin "a > p", h.fallback { "a [weight = 2]", "a", "p" }
    local function refused(attack, election, options)
      options.method = "paper"
      support.fails('method "paper" does not apply', attack, election, options)
    end
    refused(h.bribery, e, { elect = "p" })
    refused(h.manipulation, e, { elect = "p", manipulators = { 1, 2 } })
    refused(h.bribery, weighted, { defeat = "a", price = { 1, 2, 3 } })
    refused(h.extension_bribery, weighted, { elect = "p" })
    refused(h.bribery, e:with { rule = "simplified_bucklin" }, { defeat = "a" })
    local unanimity = h.rule { name = "unanimity", threshold = math.abs }
    refused(h.bribery, e:with { rule = unanimity }, { defeat = "a" })
  end)
end)

describe("h.problems", function()
  it("lists the paper's 36 results, with an algorithm of the paper for each in P", function()
    local counts = { P = 0, ["NP-complete"] = 0 }
    local in_paper =
      { manipulation = true, bribery = true, swap_bribery = true, extension_bribery = true }
    for _, row in ipairs(h.problems()) do
      if in_paper[row.attack] then
        counts[row.complexity] = counts[row.complexity] + 1
        local has_paper = table.concat(row.algorithms, " "):find "paper" ~= nil
        assert.equal(row.complexity == "P", has_paper, row.name)
      end
    end
    assert.same({ P = 15, ["NP-complete"] = 21 }, counts)
  end)

  it("has the rows of 1.0.0 first, so that they keep their numbers", function()
    for i, row in ipairs(h.problems()) do
      local is_released = row.attack == "manipulation" or row.attack:find "bribery$" ~= nil
      assert.equal(i <= 48, is_released, row.name)
    end
  end)

  it("takes another rule", function()
    assert.equal("approval-DWB-$", h.problems("approval")[12].name)
    assert.equal("approval-CCDV", h.problems("approval")[13].name)
    assert.equal("approval-CCUM", h.problems(h.approval)[1].name)
    support.fails('did you mean "bucklin"', h.problems, "buklin")
  end)
end)
