local helpers = require "spec.formats.helpers"
local support = require "spec.support"

local reads, refuses = helpers.reads, helpers.refuses

local NAMES = '0\n"a"\n"b"\n"c"\n"Title"\n'

describe("BLT files", function()
  it("remove withdrawn candidates, also from ties", function()
    local content = "3 1\n-2\n1 2 1 0\n1 2 = 3 1 0\n1 2 0\n" .. NAMES
    assert.equal(3, reads("a, c: a, c>a, -", content):notes().withdrawn)
    reads("a, b, c: b>a, -, b", content, { withdrawn = "keep" })
  end)

  it("close up ranks skipped with - or 0", function()
    reads("a, b, c: 2 c>a, -", "3 1\n1 3 - 1 0\n1 0 3 1 0\n1 0\n" .. NAMES)
  end)

  it("take names and parties in each council's style", function()
    for _, names in ipairs {
      '"A Lee" "Red"\n"B Oak" "Blue"\n"Ward"',
      '"A Lee ""Red"""\n"B Oak ""Blue"""\nWard',
      '""A Lee (Red)"",\n""B Oak (Blue)"",\n""Ward"",',
      '""A Lee"" ""Red""\n""B Oak"" ""Blue""\nWard',
      '"""A Lee"" ""Red"""\n"""B Oak (Blue)"""\nWard',
      'A Lee ""Red""\nB Oak ""Blue""\nWard',
      '"Candidate 1",""A Lee"",""Red"",\n"Candidate 2","B Oak",""Blue"",\nWard',
      "A Lee (Red),,\nB Oak (Blue),,\nWard,,",
      '"A Lee (Red)" "B Oak (Blue)" "Ward"',
      '"A Lee (Red)" # first\n# second\n"B Oak (Blue)"\n"Ward"',
      "# ALTERNATIVE NAME 1: A Lee (Red)\n# ALTERNATIVE NAME 2: B Oak (Blue)\nWard",
    } do
      reads("A Lee (Red), B Oak (Blue): B Oak (Blue)", "2 1\n1 2 0\n0\n" .. names)
    end
    reads('"Al", Oak: "Al"', '2 1\n1 1 0\n0\n"""Al"""\n"Oak"\n"Ward"')
    reads('"Al", "Oak": "Al"', '2 1\n1 1 0\n0\n"""Al"""\n"""Oak"""\n"Ward"')
    reads("Al, Oak: Al", '2 1\n1 1 0\n0\n"""Al"""\n"""Oak"""\n"""Ward"""')
    reads('A "Al" Lee, "B" Oak: "B" Oak', '2 1\n1 2 0\n0\nA ""Al"" Lee\n"""B"" Oak"\nWard')
    reads('A "Al" Lee, B,Oak: B,Oak', '2 1\n1 2 0\n0\n"A "Al" Lee"\nB,Oak\nWard')
  end)

  it("warn when the title is missing, since a name may be", function()
    support.contains(tostring(reads("a, b: a>b", "2 1\n1 1 2 0\n0\na\nb"):notes()), "no title")
  end)

  it("name the line of a fault", function()
    refuses("f:2: there is no candidate 4", "3 1\n1 4 0\n" .. NAMES)
    refuses("f:2: expected a withdrawn candidate", "3 1\n-4\n" .. NAMES)
    refuses("f:2: a ballot's count must be a whole number", "3 1\n0.5 1 0\n" .. NAMES)
    refuses("f:3: this ballot does not end with 0", "3 1\n1 1 0\n1 2\n" .. NAMES)
    refuses("f:2: there are several ballots", "3 1\n1 1 2 0 1 3 0\n" .. NAMES)
    refuses("f:3: the file ends before the 0", "3 1\n1 1 0\n1 2 0\n")
    refuses("f:4: a ballot follows the 0", "3 1\n1 1 0\n0\n1 2 0\n" .. NAMES)
    refuses("f:4: expected 3 names", '3 1\n1 1 0\n0\n"a"\n')
  end)
end)
