-- Tables as election offices, forms and textbooks give them.
local h = require "hustings"
local helpers = require "spec.formats.helpers"
local support = require "spec.support"

local reads, refuses = helpers.reads, helpers.refuses

local AB = "a, b: a>b, b"

local function says(part, e)
  support.contains(tostring(e:notes()), part)
end

describe("a table of several contests", function()
  local HEADER = "id,Mayor 1st choice,Mayor 2nd choice,Clerk 1st choice,Clerk 2nd choice\n"

  it("has no ballot in an empty row, if it marks undervotes", function()
    local rows = HEADER .. "1,a,b,,\n2,,,x,y\n3,b,undervote,x,y\n"
    local e = reads(AB, rows, { contest = "Mayor" })
    assert.equal(1, e:notes().other_rows)
    says("Left out 1 row without this contest.", e)
    reads("a, b: a>b, b, -", rows .. "4,undervote,undervote,,\n", { contest = "Mayor" })
    reads(AB, "id,Levy,1st,2nd\n1,Yes,a,b\n2,No,,\n3,No,b,skipped\n")
    reads(AB, ",M,M,M,M,Levy\nid,a(1),b(1),a(2),b(2),Yes\n1,1,0,0,1,1\n2,,,,,0\n3,0,1,0,0,\n")
  end)

  it("counts an empty row if it marks none, and says so", function()
    says(
      "Counted as blank",
      reads("a, b: a>b, -", HEADER .. "1,a,b,,\n2,,,x,y\n", { contest = "Mayor" })
    )
    reads("a, b: a, -", "id,Zone,1st,2nd\n1,P,a,undervote\n2,P,,\n", { candidates = { "a", "b" } })
  end)

  it("may show a contest, or an undervote, only after the first rows", function()
    local grid = "id,Mayor [a],Mayor [b],Clerk [x],Clerk [y]\n" .. ("7,,,1,2\n"):rep(1100)
    reads(AB, grid .. "8,1,2,,\n9,0,1,,\n", { contest = "Mayor" })
    refuses('f:1: columns "Mayor [a]" and "Clerk [x]"', grid .. "8,1,2,,\n")
    local machine = "Town,,,,,,\n,M,M,M,M,Levy,Levy\n,a(1),b(1),a(2),b(2),Yes,No\nCvrNumber,,,,,,\n"
    reads(AB, machine .. ("1,,,,,1,0\n"):rep(1100) .. "2,1,0,0,1,1,0\n3,0,1,0,0,1,0\n")
  end)

  it("tells a contest from one whose name holds its name", function()
    for ours, other in pairs {
      Chair = "Vice Chair",
      ["Ward 1"] = "Ward 10",
      President = "President Elect",
    } do
      for _, shape in ipairs { "%s Choice %d (7)", "Who should be %s? [Rank %d]" } do
        local headings = {
          shape:format(other, 1),
          shape:format(other, 2),
          shape:format(ours, 1),
          shape:format(ours, 2),
        }
        local rows = table.concat(headings, ",") .. "\nx,y,a,b\ny,x,b,\n"
        reads(AB, rows, { contest = ours })
        reads("x, y: x>y, y>x", rows, { contest = other })
      end
    end
    reads(AB, "Ranking for Vice Chair,Ranking for Chair\nx;y,a;b\ny,b\n", { contest = "Chair" })
    reads(AB, "Chair notes,Ranking for Chair\nx,a;b\ny,b\n", { contest = "Chair" })
    refuses("f:1: columns", HEADER .. "1,a,b,x,y\n", { contest = "choice" })
  end)

  it("does not pool the rows of two", function()
    local rows = "Contest Id,Rank 1,Rank 2\n1,a,b\n12,x,y\n1,b,\n"
    refuses('f:3: "1" and "12" under "Contest Id" are different contests', rows)
    reads(AB, rows, { contest = "1" })
    reads("a, b, x, y: a>b, x>y, b", rows, { ignore = "Contest Id" })
    refuses('f:1: there is no contest "3"; the file has 1 and 12', rows, { contest = "3" })
    local offices = "Office,1st,2nd\nChair,a,b\nVice Chair,x,y\nChair,b,\n"
    refuses('f:3: "Chair" and "Vice Chair"', offices)
    reads(AB, offices, { contest = "chair" })
    reads(AB, "Office,1st,2nd\nOslo,a,b\nRome,b,\n")
  end)
end)

describe("bookkeeping", function()
  it("is no candidate in a cell", function()
    for _, word in ipairs {
      "skipped ranking",
      "-1",
      "-99",
      "Under_Vote",
      "[UNDERVOTE]",
      "No opinion",
    } do
      reads(AB, "1st,2nd\na,b\nb," .. word .. "\n")
      reads(AB, "a,b\n1,2\n" .. word .. ",1\n")
    end
    reads("a, b: a>b, -", "1st,2nd\na,b\nOver_Vote,b\n")
  end)

  it("is no candidate in a heading", function()
    reads(AB, "a,Under_Vote,b,Overvotes,is_valid\n1,0,2,0,1\n,1,1,0,1\n")
    reads("a, b: a, -", "a,b,overvote_rank,has_duplicate_rank\n1,3,2,FALSE\n,2,1,TRUE\n")
    reads("a, b: a, -", "M!!a,M!!b,M!!overvote_rank\n1,3,2\n,2,1\n")
    reads("a, b: a, -", "a(1),b(1),overvote(1),a(2),b(2),undervote(2)\n1,0,0,0,0,1\n0,0,1,0,1,0\n")
  end)

  it("leaves a candidate of such a name, whose column is part of every ranking", function()
    reads("Formal, Informal: Formal>Informal, Informal", "Formal,Informal\n1,2\n,1\n")
    for _, name in ipairs { "skipped", "overvote_rank", "Office Title" } do
      local written_by_1_0_0 = ("count,a,%s\n2,,1\n2,0,\n1,1,\n"):format(name)
      reads(("a, %s: 2 %s, 2 -, a"):format(name, name), written_by_1_0_0)
    end
    reads("a, b: 2 a>b, b", "count,a,b,overvote\n2,1,2,0\n1,,1,0\n")
  end)

  it("shows an overvote as names on separate lines", function()
    reads("a, b, c: a, b", '1st,2nd\na,"b\r\nc"\nb,\n')
    reads("a b, c: 2 a b>c", '1st,2nd\na b,c\n"a\nb",c\n')
  end)

  it("shows which responses to a survey were tests", function()
    local header = "Status,Finished,Q1_1,Q1_2\nResponse Type,Finished,Q - a,Q - b\n"
    local e = reads(AB, header .. "0,1,1,2\n1,1,2,1\n8,1,2,1\n0,0,,\n0,0,,1\n")
    assert.equal(3, e:notes().test_rows)
    reads(AB, header .. "IP Address,True,1,2\nSurvey Preview,True,2,1\nIP Address,True,,1\n")
    reads(AB, "Status,1st,2nd\n1,a,b\n2,b,\n")
  end)
end)

describe("numbers under candidates", function()
  it("may leave the rest at the last rank, as on CIVS", function()
    local e = reads("a, b, c: 4 a", "a,b,c\n" .. ("1,3,3\n"):rep(4))
    assert.is_nil(tostring(e:notes()):find "scores")
  end)

  it("get a note if they may be scores", function()
    for _, rows in ipairs {
      "a,b,c\n5,3,0\n",
      "a,b,c\n2,1,0\n0,2,1\n",
      "a,b,c\n3,1,1\n1,2,3\n",
      "Rate each [a],Rate each [b]\n1,2\n2,1\n",
    } do
      says("may be scores", require("hustings.formats").parse(rows))
    end
  end)

  it("get a note if a name has split the header", function()
    says("The header has 3 cells", reads("a, Jr., b: a>Jr.", "a, Jr.,b\n1,2\n"))
  end)

  it("are not taken from a table of results", function()
    refuses('f:1: the rows under "Candidate" look like', "Candidate,1st,2nd\na,10,4\nb,7,9\n")
  end)
end)

describe("a table with a row for each mark", function()
  it("may have its rows in any order", function()
    reads("b, a: a>b, b", "rank,respondent,choice\n2,v,b\n1,w,b\n1,v,a\n")
    reads(AB, "Batch,Record Id,Rank,Candidate\n1,1,1,a\n1,1,2,b\n2,1,1,b\n")
    reads("a, b: a>b *3, b", "voter,weight,candidate,rank\nv,3,a,1\nv,3,b,2\nw,1,b,1\n")
  end)

  it("keeps apart the ballots that two wards number alike", function()
    local header = "Ward,Ballot,Rank,Candidate\nN,1,1,a\n"
    reads("a, b: a>b, b>a", header .. "N,1,2,b\nS,1,1,b\nS,1,2,a\n")
    reads(AB, header .. "S,1,2,b\nS,2,1,b\n") -- Here the ward is the candidate's.
  end)

  it("is repaired like any other", function()
    local header = "Pref_Voter_Id,Vote_Rank,Candidate_Id,Over_Vote,Under_Vote\n"
    reads(
      "7, 8: 7, 8, -",
      header .. "1,1,7,0,0\n1,2,0,1,0\n1,3,8,0,0\n2,1,0000,0,0\n2,2,8,0,0\n3,1,0,0,1\n"
    )
    reads("a, b: -", "voter,candidate,rank\n1,a,1\n1,b,1\n")
  end)

  it("is not seen in a table that has a ballot in each row", function()
    reads("Option A, b: Option A>b, b", "Response,Place,Option A,b\nweb,3,1,2\nweb,3,,1\n")
    reads(
      AB,
      "Name,Order,Email,Candidate 1,Candidate 2\nAl,1,x,a,b\nBo,2,x,b,\n",
      { ignore = "Order" }
    )
  end)

  it("holds approvals if it has no ranks, and never scores", function()
    local rows = "voter,candidate\n1,a\n1,b\n2,b\n"
    refuses("f:1: the table has a row for each mark but no ranks", rows)
    reads(AB, rows, { rule = "approval" })
    reads(AB, "voter,option,approved\n1,a,1\n1,b,1\n2,a,0\n2,b,1\n", { rule = "approval" })
    refuses('f:1: column "score" holds scores', "voter,candidate,score\n1,a,1\n1,b,2\n")
  end)
end)

describe("a table with a ballot in each column", function()
  it("has its counts above or below", function()
    for _, rows in ipairs {
      "Number of voters,4,3\n1st choice,a,b\n2nd choice,b,\n",
      "Rank,4,3\n1,a,b\n2,b,\n",
      "1st,a,b\n2nd,b,\nVotes,4,3\n",
      "4,3\na,b\nb,\n",
      "# of voters,4,3,Total\na,1,,\nb,2,1,\n",
    } do
      assert.equal("schedule", reads("a, b: 4 a>b, 3 b", rows):notes().layout)
    end
    reads("a, b: 2 a>b, b", "2,1\na,b\nb,\n", { layout = "schedule" })
    reads("a, b, c: 3 a>b, 2 a>c, b>c", "3,2,1\na,a,b\nb,c,c\n")
    refuses('f:2: the number in column "count"', "Rank,60.5%,39.5%\n1st,a,b\n2nd,b,\n")
    reads("a, b: a>b, 2 b", "Number of voters,1,2\n1st,a,b\n2nd,b,\n")
  end)

  it("is not seen in a table that numbers its rows", function()
    reads(AB, ",V1,V2\n1,a,b\n2,b,\n")
    reads(AB, "id,a,b\n1,1,2\n2,,1\nTotal,1,3\n")
    reads(AB, "Position,1st,2nd\n1,a,b\n2,b,\n")
  end)

  it("may have one voter in each", function()
    says("each column is one voter", reads(AB, "Rank,Voter 1,Voter 2\n1,a,b\n2,b,\n"))
    reads(AB, "Candidate,Al,Bo\na,1,\nb,2,1\n")
  end)
end)

describe("checkboxes", function()
  it("are approvals if the heading or the rule says so", function()
    local e = reads(AB, 'Timestamp,Which do you approve of?\n1:00,"a, b"\n2:00,b\n')
    assert.equal(h.approval, e:rule())
    reads("a, b: a>b, b, -", "ID,Trees,Why?\n1,a;b;,tall\n2,b;,\n3,,\n", { rule = "approval" })
    reads(AB, "Respondent ID,Select all that apply,\n,a,b\n1,a,b\n2,,b\n")
    reads("a, b: a>b, b>a", "ID,Which do you approve?\n1,a;b;\n2,b;a;\n", { layout = "checkboxes" })
    e = reads(AB, 'ID,Which do you prefer? Select all that apply\n1,"a, b"\n2,b\n')
    assert.equal(h.approval, e:rule())
    reads(AB, 'a,b,Why?\n1,1,"tall, green"\n0,1,tall\n', { rule = "approval" })
    refuses("f:1: these ballots approve", "id,Approved\n1,a;b\n2,b\n", { rule = "fallback" })
  end)

  it("may hold names with commas", function()
    reads("a (x, y), b: a (x, y)>b, b", 'id,Approved\n1,"a (x, y), b"\n2,b\n')
    local rows = 'id,Approved\n1,"Lee, Ann, b"\n2,"Lee, Ann"\n'
    says('"Lee" and "Ann" always come together', reads("Lee, Ann, b: Lee>Ann>b, Lee>Ann", rows))
    local e = reads("Lee, Ann, b: Lee, Ann>b, Lee, Ann", rows, { candidates = { "Lee, Ann", "b" } })
    assert.equal(2, #e:candidates())
  end)
end)
