local formats = require "hustings.formats"
local h = require "hustings"
local helpers = require "spec.formats.helpers"
local support = require "spec.support"

local reads, refuses = helpers.reads, helpers.refuses

local NAMES = "# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n# ALTERNATIVE NAME 3: c\n"

describe("PrefLib files", function()
  it("keep every line as a vote, in order", function()
    local e = reads("a, b, c: 2 b>a, 0 c, 3 -, b>a", NAMES .. "2: 2,1\n0: 3\n3:\n1: 2, 1, 2\n")
    assert.equal(4, #e)
  end)

  it("end a ballot at a tie", function()
    reads("a, b, c: -, c, b>a", NAMES .. "1: {1,2},3\n1: 3,{1,2}\n1: {2},1\n")
  end)

  it("take any ids and names", function()
    local header = '# ALTERNATIVE NAME 7: x: #1, "y"\n# ALTERNATIVE NAME 0: z\n'
    reads('z, x: #1, "y": x: #1, "y">z', header .. "1: 7,0\n")
    reads("1, 2: 2>1", "# NUMBER ALTERNATIVES: 2\n1: 2,1\n")
    local e = reads("w, w (2): w (2)", "2\n1,w\n2,w\n1,1,1\n1,2\n")
    assert.same({ "w (2)" }, e:notes().renamed)
    assert.same({ "w" }, e:notes().unranked)
  end)

  it("approve the first categories", function()
    local content = "# DATA TYPE: cat\n" .. NAMES .. "2: {1,3},2,{}\n1: {},3,{1,2}\n"
    assert.equal(h.approval, reads("a, b, c: 2 a>c, -", content):rule())
    reads("a, b, c: 2 a>c>b, c", content, { categories = 2 })
  end)

  it("must agree with their header", function()
    refuses(
      "f:4: the header says 9 voters, but the ballots have 2",
      NAMES .. "# NUMBER VOTERS: 9\n2: 1\n"
    )
    refuses(
      "f:1: the header says 4 alternatives, but names 3",
      "# NUMBER ALTERNATIVES: 4\n" .. NAMES
    )
    refuses("f:3: the header says 5 voters", "1\n1,a\n5,5,1\n4,1\n")
    local orders = NAMES .. "# NUMBER UNIQUE ORDERS: 2\n1: 1\n"
    refuses("f:4: the header says 2 unique orders", orders)
    refuses("f:4: the header says 2 unique orders", orders .. "1: 2\n1: 3\n")
    reads("a, b, c: a, b, a", orders .. "1: 2\n1: 1\n")
    reads("a, b, c: 2 a", NAMES .. "# NUMBER VOTERS: 5\n1: 1\n3: {1,2}\n1: 1\n", { blank = "drop" })
  end)

  it("name the line of a fault", function()
    refuses("f:6: there is no alternative 4", NAMES .. "1: 1\n1: 2\n1: 3,4\n")
    refuses("f:4: there is no alternative 0", NAMES .. "1: 0\n")
    refuses("f:4: expected a line such as", NAMES .. "1: 1,{2\n")
    refuses('f:4: the count must be a whole number, not "0.5"', NAMES .. "0.5: 1\n")
    refuses("f:5: the file ends in the middle", "# DATA TYPE: soc\n" .. NAMES .. "1: 1,2")
    refuses('f:1: PrefLib data of type "wmd"', "# DATA TYPE: wmd\n" .. NAMES)
    refuses("f:1: the PrefLib header is missing", "1: 1,2\n")
  end)

  it("refuse absurd sizes at once, with little memory", function()
    refuses("f:4: the count exceeds the limit of 2^62", NAMES .. "18446744073709551617: 1\n")
    refuses(
      "f:8: the number of voters exceeds the limit",
      NAMES .. ("999999999999999999: 1\n"):rep(5)
    )
    local script = [[hustings -e 'require("hustings").read("-")']]
    -- A sanitizer reserves more address space than any such limit.
    local limit = select(3, support.shell "ulimit -v 100000; hustings -v") == 0
      and "ulimit -v 100000; "
    for content, cause in pairs {
      ["# NUMBER ALTERNATIVES: 99999999999999999999\n"] = "limit of 2^24",
      ["# NUMBER ALTERNATIVES: 16000000\n1: 1\n"] = "says 16000000 alternatives, but names 0",
      [NAMES .. "# NUMBER UNIQUE ORDERS: 9999999999\n"] = "limit of 2^31",
      ["16000000\n1,a\n"] = "alternative 2 of 16000000",
      ["4000000000 1\n0\n"] = "limit of 2^24",
      ["16000000 1\n0\n"] = "too short to name 16000000",
    } do
      support.contains(select(2, support.shell((limit or "") .. script, content)), cause)
    end
  end)

  it("read the same on the fast path as off it", function()
    local rng, lines = h.rng(1), {}
    for i = 1, 500 do
      local order = {}
      for rank = 1, rng:integer(0, 6) do
        order[rank] = rng:integer(1, 12)
      end
      lines[i] = rng:integer(0, 3) .. ": " .. table.concat(order, i % 2 == 0 and "," or ", ")
    end
    local fast = formats.parse("# NUMBER ALTERNATIVES: 12\n" .. table.concat(lines, "\n"))
    local slow = formats.parse("# NUMBER ALTERNATIVES: 12\n" .. table.concat(lines, "\n "))
    assert.equal(formats.render(slow), formats.render(fast))
    assert.same(slow:notes(), fast:notes())
  end)

  it("may have 100,000 candidates", function()
    local e = formats.parse "# NUMBER ALTERNATIVES: 100000\n2: 100000,1\n1: 5\n"
    assert.same({ "100000" }, e:winners())
  end)
end)
