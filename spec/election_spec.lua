local h = require "hustings"
local support = require "spec.support"

local fails = support.fails

local TEXT = [[
  3: a > b > c > p
  2: b > p > a > c
     p > c > b > a  [weight = 4]
]]

describe("an election", function()
  it("has level scores, a majority and winners", function()
    local e = h.bucklin(TEXT)
    assert.same({ "a", "b", "c", "p" }, e:candidates())
    assert.same({ 3, 9, 6, 5, 2 }, { #e, e:total_weight(), e:voters(), e:majority(), e:level() })
    assert.same(
      { 0, 2, 5, 9, 9 },
      { e:score("b", 0), e:score("b", 1), e:score("b", 2), e:score "b", e:score("b", 99) }
    )
    assert.same({ "p" }, e:winners())
    assert.equal(h.bucklin, e:rule())
  end)

  it("lets everyone with a majority win under the simplified rules", function()
    assert.same({ "b", "p" }, h.simplified_bucklin(TEXT):winners())
    assert.same({ "b", "p" }, h.bucklin(TEXT):with({ rule = "simplified_fallback" }):winners())
  end)

  it("falls back on approvals, and uses only them under approval", function()
    local e = h.fallback "2: a\nb > a\n2: c\nb\n|"
    assert.is_nil(e:level())
    assert.same({ "a" }, e:winners())
    assert.same({ "b" }, h.approval("3: {a, b}\n{b}\n{}"):winners())
  end)

  it("ties everyone without weight, and may have one candidate", function()
    assert.same({ "a", "b" }, h.election({ rule = "bucklin", candidates = { "a", "b" } }):winners())
    assert.same({ "a", "b" }, h.bucklin("a > b [weight = 0]"):winners())
    assert.same({ "a" }, h.bucklin("a"):winners())
  end)

  it("keeps votes as they were given", function()
    local e = h.fallback {
      candidates = { "p", "b", "a" },
      "2: a > b | {p}",
      { ranking = { "p", "a" }, approved = 1, count = 2.0, weight = 3 },
      "2: a > b",
    }
    local votes = {}
    for index, vote in e:votes() do
      votes[index] = vote
    end
    assert.same({
      { ranking = { "a", "b" }, count = 2, weight = 1 },
      { ranking = { "p", "a" }, approved = 1, count = 2, weight = 3 },
      e:vote(1),
    }, votes)
    assert.equal(4, e:score "a")
  end)

  it("cannot be changed through what it returns", function()
    local e = h.bucklin(TEXT)
    e:candidates()[1], e:vote(1).ranking[1] = "x", "x"
    assert.same({ "a", "a" }, { e:candidates()[1], e:vote(1).ranking[1] })
    assert.same({ 4, 3 }, { #e:with { votes = "c > a > b > p" }, #e })
  end)

  it("tallies many candidates as it does few", function()
    local e =
      h.random { rule = "fallback", voters = 7, candidates = 400, weights = { 0, 5 }, seed = 3 }
    for _, level in ipairs { 1, 57, 200, 400 } do
      local scores = {}
      for _, vote in e:votes() do
        for i = 1, math.min(level, #vote.ranking) do
          scores[vote.ranking[i]] = (scores[vote.ranking[i]] or 0) + vote.weight
        end
      end
      for _, name in ipairs(e:candidates()) do
        assert.equal(scores[name] or 0, e:score(name, level))
      end
    end
  end)

  it("applies changes and keeps each vote's index", function()
    local after = h.fallback("3: a > b\nb | a > c"):apply {
      { vote = 1, count = 1, ranking = { "c" } },
      { vote = 2, count = 1, ranking = { "b", "a" } },
      { weight = 5, count = 2, ranking = {} },
    }
    assert.same({ ranking = { "a", "b" }, count = 2, weight = 1 }, after:vote(1))
    assert.same({ ranking = { "b", "a", "c" }, approved = 2, count = 1, weight = 1 }, after:vote(2))
    assert.same({ ranking = { "c" }, count = 1, weight = 1 }, after:vote(3))
    assert.same({ ranking = {}, count = 2, weight = 5 }, after:vote(4))
  end)

  it("describes itself, its rule and the solvers", function()
    support.contains(tostring(h.bucklin(TEXT)), "majority 5")
    support.contains(tostring(h.bucklin(TEXT)), "p wins on level 2")
    assert.same(
      { "userdata", "userdata", "userdata" },
      { type(h.bucklin(TEXT)), type(h.fallback), type(h.bribery) }
    )
    assert.equal("fallback", tostring(h.fallback))
    support.contains(tostring(h.bribery), "any ballot")
  end)

  it("names the cause of each mistake, and the script's line", function()
    local e = h.bucklin(TEXT)
    assert.matches(
      "^[./]*spec/support/init.lua:%d+: ",
      fails("fallback takes partial ones", h.bucklin, "a > b\nb")
    )
    fails('"a" is named twice', h.fallback, "a > b > a")
    fails('"a" is named twice', h.fallback, "a | {b, a}")
    fails(
      'unknown candidate "Brich"; did you mean "Birch"?',
      h.fallback,
      "candidates: Ash, Birch\nBrich"
    )
    fails('did you mean "bucklin"?', h.election, { rule = "buklin", votes = "a" })
    fails(
      "weight must be a non-negative integer, not 2.5",
      h.fallback,
      { { ranking = { "a" }, weight = 2.5 } }
    )
    fails(
      'unknown field "cout"; did you mean "count"?',
      h.fallback,
      { { ranking = { "a" }, cout = 2 } }
    )
    fails("at least one candidate", h.fallback, "")
    fails("a set suits the approval rule", h.fallback, "{a, b}")
    fails("there is no vote 4", e.vote, e, 4)
    fails("call methods as e:method()", e.winners)
    fails(
      "more voters of a vote change than it has",
      e.apply,
      e,
      { { vote = 3, count = 2, ranking = e:candidates() } }
    )
    fails(
      "total weight exceeds the limit of 2^62",
      h.bucklin,
      "3037000500: a [weight = 3037000500]"
    )
  end)
end)

describe("the ballot notation", function()
  it("reads names in any script, with spaces or in quotes, and comments", function()
    local e =
      h.fallback '# a poll\r\n  Seán Ó Baoill > 李 雷>"a > \\"b\\""  # first\r\n\r\n2: 7 | 李 雷'
    assert.same({ "Seán Ó Baoill", "李 雷", 'a > "b"', "7" }, e:candidates())
    assert.same({ ranking = { "7", "李 雷" }, approved = 1, count = 2, weight = 1 }, e:vote(2))
  end)

  it("reads a ballot that approves nobody", function()
    local e = h.fallback "| {a, b}\n3: |"
    assert.same({ { "a", "b" }, {}, 4 }, { e:candidates(), e:vote(1).ranking, e:voters() })
  end)

  for text, message in pairs {
    ["a > b\né > > c"] = "line 2, column 5: expected a candidate's name, found '>'",
    ["a >"] = "line 1, column 4: expected a candidate's name, found the end of the line",
    ["2.5: a"] = "line 1, column 1: expected a whole number before ':'",
    ["a | {b, c"] = "column 10: expected ',' or '}'",
    ["a [wieght = 2]"] = "column 4: expected 'weight'",
    ["a [weight = -1]"] = "column 13: expected a whole number",
    ["a, b"] = "column 2: expected '>', '|', '[weight = n]' or the end of the line",
    ['"a'] = "column 3: expected a closing quote",
    ["a\ncandidates: a"] = "line 2: this line must come before the votes",
    ["99999999999999999999: a"] = "exceeds the limit of 2^62",
  } do
    it("says " .. message, function()
      fails(message, h.fallback, text)
    end)
  end
end)
