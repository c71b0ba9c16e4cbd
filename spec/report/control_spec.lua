local dkjson = require "dkjson"
local h = require "hustings"
local support = require "spec.support"

local contains = support.contains

local e =
  h.bucklin { "5: a > b > c > d", "4: b > c > a > d", "3: c > d > b > a", "4: d > c > a > b" }
local tied = h.plurality { "a", "b" }

local function story(r)
  return (tostring(r):gsub("\nProblem .*", ""))
end

describe("a report", function()
  it("tells the question as it was asked, though the script has changed its lists", function()
    for name, options in pairs {
      manipulation = { elect = "d", manipulators = { 1, 1 } },
      add_candidates = { defeat = "a", spoilers = { "c" } },
      add_voters = { elect = "d", pool = { "20: d > a > c > b" } },
    } do
      local r = e[name](e, options)
      local before = r:markdown { ballots = true }
      local list = options.manipulators or options.spoilers or options.pool
      table.insert(list, 1, options.pool and "a > b > c > d" or options.spoilers and "b" or 4)
      assert.equal(before, r:markdown { ballots = true })
    end
  end)
end)

describe("a report of control", function()
  it("says which voters join or stay home", function()
    local pool = h.bucklin "20: d > a > c > b"
    local added = e:add_voters { elect = "d", pool = pool, price = { 2 } }
    assert.matches("^Yes: adding voters can elect d at cost %d+, the least", story(added))
    contains(story(added), " voters with d > a > c > b are added\nBefore: c wins on level 2.\n")
    assert.matches("The pool.*| +20 | d > a > c > b | +2 |", added:markdown { ballots = true })
    local deleted = h.plurality { "2: a", "b" }:delete_voters { defeat = "a" }
    contains(story(deleted), "\n  vote 1: 1 voter with a is deleted\n")
    contains(story(deleted), "After: a and b tie on points.")
  end)

  it("leaves spoilers out of the election as it stands", function()
    local r = e:add_candidates { defeat = "a", spoilers = { "b", "c" }, price = { b = 9, c = 2 } }
    local expected = [[
Yes: adding candidates can defeat a at cost 2, the least possible.
  c is added
Before: a wins on level 1.
After: c wins on level 2.]]
    assert.equal(expected, story(r))
    assert.equal(2, #dkjson.decode(r:json()).before.candidates)
    contains(r:svg(), ">does not stand<")
    assert.matches("Spoilers: b and c.*\nb & 9 .*\nc & 2 ", r:latex { ballots = true })
  end)

  it("shows each part of a partition, and the final", function()
    local r = h.plurality { "3: a > b > c", "2: b > c > a", "2: c > b > a" }
      :partition_candidates { elect = "b", ties = "eliminate" }
    assert.matches("^Yes: splitting the candidates can elect b%.\n.* in the first part\n", story(r))
    local first = ("First part: %s wins on points; %s goes on"):format(
      r.parts[1].winners[1],
      r.parts[1].survivors[1]
    )
    for _, report in ipairs {
      story(r),
      r:markdown(),
      r:latex(),
      (r:svg():gsub("</text>%s*<text.->", " ")),
    } do
      contains(report, first)
      contains(report, "on without a vote")
      contains(report, "Final: b wins on points")
    end
    local decoded = dkjson.decode(r:json())
    assert.same(r.changes, decoded.changes)
    assert.same(r.parts[2].survivors, decoded.parts[2].survivors)
    assert.same({ "b" }, decoded.after.winners)
  end)

  it("takes a final that nobody reaches", function()
    local r =
      tied:partition_candidates { defeat = "a", ties = "eliminate", winner_model = "nonunique" }
    for _, report in ipairs { story(r), r:markdown(), r:latex(), r:svg() } do
      contains(report, "Final: nobody stands.")
    end
    contains(r:json(), '"after":null')
  end)

  it("tells a user's attack from a built-in one of its name, and gives new weights", function()
    local function moved(weight, goal)
      local attack = h.attack {
        name = "add_voters",
        moves = function()
          return { { weight = weight, cost = 1 } }
        end,
      }
      return story(attack(h.plurality { "a [weight = 2]", "b" }, { [goal] = "b", pool = 7 }))
    end
    contains(moved(0, "elect"), "  vote 1: 1 voter of weight 2 from a to abstaining\n")
    contains(moved(3, "elect"), "  vote 2: 1 voter with b, now of weight 3\n")
  end)

  it("is the same from an instance's script, with a pool and prices by a function", function()
    local function two()
      return 2
    end
    for attack, options in pairs {
      add_voters = { elect = "d", pool = h.bucklin "20: d > a > c > b", price = two },
      delete_candidates = { elect = "b", price = two },
    } do
      local instance = h.reduction {
        from = { name = "nothing", verify = two },
        build = function()
          return { election = e, attack = attack, options = options }
        end,
      } {}
      local quiet = setmetatable({ print = two }, { __index = _G })
      assert.equal(story(instance:solve()), story(load(instance:script(), "=script", "t", quiet)()))
    end
  end)
end)
