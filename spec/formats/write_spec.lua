local files = require "hustings.support.files"
local formats = require "hustings.formats"
local h = require "hustings"
local helpers = require "spec.formats.helpers"
local support = require "spec.support"

local function through(e, options)
  return helpers.brief(formats.parse(formats.render(e, options)))
end

local function ranking_all(names)
  return h.fallback { { ranking = names, count = 2 }, { ranking = { names[#names] } } }
end

describe("e:write", function()
  local trees = h.fallback "candidates: Ash, Birch, Cedar\n3: Birch > Ash\n2: Ash\n|"

  it("chooses the format by the extension", function()
    local folder <close> = support.folder()
    for name, format in pairs {
      txt = "notation",
      SOI = "preflib",
      blt = "blt",
      abif = "abif",
      tsv = "csv",
      json = "json",
    } do
      trees:write(folder.path .. "/trees." .. name)
      local back = h.read(folder.path .. "/trees." .. name)
      assert.equal(helpers.brief(trees), helpers.brief(back))
      assert.equal(format, back:notes().format)
    end
    support.fails("cannot be written as .xlsx", trees.write, trees, folder.path .. "/trees.xlsx")
    local _, warning = support.shell("hustings convert - " .. folder.path .. "/trees.lp", "a > b")
    support.contains(warning, "Warning: ballots cannot be written as .lp")
    assert.equal("a, b: a>b", helpers.brief(h.read(folder.path .. "/trees.lp")))
    _, warning = support.shell("hustings winners - -o " .. folder.path .. "/who.mps", "a > b")
    support.contains(warning, "not in the .mps format")
  end)

  it("loses nothing in the notation", function()
    local e = h.simplified_fallback {
      candidates = { "rule", " a\n\xFF", "3", "unranked" },
      { ranking = { "rule", "3" }, approved = 1, weight = 0, count = 1 << 61 },
      { ranking = { " a\n\xFF" }, count = 0, weight = 7 },
      { ranking = {} },
    }
    local back = formats.parse(formats.render(e))
    assert.equal(e:rule(), back:rule())
    assert.same(e:candidates(), back:candidates())
    assert.same({ e:vote(1), e:vote(2), e:vote(3) }, { back:vote(1), back:vote(2), back:vote(3) })
  end)

  it("does not let a script's rule pass for a built-in one", function()
    local rule = h.rule { name = "bucklin", threshold = math.abs }
    local content = formats.render(rule "a > b")
    support.contains(helpers.refuses("f:1: unknown rule", content), "the option rule")
    assert.equal(rule, formats.parse(content, { rule = rule }):rule())
  end)

  it("writes PrefLib with the whole header, and each order once", function()
    local e = h.bucklin "a > b\n2: b > a\n0: a > b\n2: a > b"
    local content = formats.render(e, nil, "data/vote.soc"):gsub("%d%d%d%d%-%d%d%-%d%d", "today")
    assert.equal(
      "# FILE NAME: vote.soc\n# TITLE: vote\n# DESCRIPTION: \n# DATA TYPE: soc\n"
        .. "# MODIFICATION TYPE: synthetic\n# RELATES TO: \n# RELATED FILES: \n"
        .. "# PUBLICATION DATE: today\n# MODIFICATION DATE: today\n# NUMBER ALTERNATIVES: 2\n"
        .. "# NUMBER VOTERS: 5\n# NUMBER UNIQUE ORDERS: 2\n"
        .. "# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n3: 1,2\n2: 2,1\n",
      content
    )
    support.contains(
      formats.render(h.approval "{c, a} | {b}", { format = "preflib" }),
      "1: {1,2},3"
    )
    support.contains(formats.render(h.fallback "a | {b, c}", { format = "toc" }), "1: 1,{2,3}")
    support.fails("only complete rankings", formats.render, trees, { format = "soc" })
  end)

  it("refuses to drop anything unless told to", function()
    local weighted = h.fallback "2: a > b [weight = 3]"
    for _, case in ipairs {
      { "weights", weighted, { format = "blt" }, "a, b: 2 a>b" },
      { "weights", weighted, { format = "preflib" }, "a, b: 2 a>b" },
      { "rankings beyond", h.fallback "a | b > c", { format = "csv" }, "a, b, c: a" },
      { "the order", h.fallback "a > b\nb > a", { format = "cat" }, "a, b: 2 a>b" },
      { "ballots that leave out", h.fallback "a | {b}", { format = "toc" }, "a, b: a>b" },
      { 'the name " a"', h.fallback '" a" > a', { format = "blt" }, "a, a (2): a>a (2)" },
      { 'the name "[a]"', h.fallback '"[a]"', { format = "abif" }, "(a): (a)" },
      { '"b", whom nobody', h.fallback "a | {b}", { format = "csv", layout = "ranks" }, "a: a" },
    } do
      local lost, e, options, expected = table.unpack(case)
      support.fails("cannot hold " .. lost, formats.render, e, options)
      options.lossy = true
      assert.equal(expected, through(e, options))
    end
    assert.equal("a, b: 6 a>b", through(weighted, { format = "blt", weights = "counts" }))
    assert.equal("a, b: 2 a>b *3", through(weighted, { format = "csv" }))
  end)

  it("keeps awkward names in every format", function()
    for _, name in ipairs {
      "count",
      "Rank 1",
      "A",
      "0",
      "#1",
      'b, "c"',
      "'t Hart",
      "=1+1",
      "a(1)",
      "é",
      "a;b",
    } do
      local e = ranking_all { "a", name }
      for _, format in ipairs { "notation", "preflib", "blt", "abif", "csv", "tsv" } do
        assert.equal(helpers.brief(e), through(e, { format = format }))
      end
    end
  end)

  it("keeps names that in an export would be bookkeeping", function()
    local ranks = { format = "csv", layout = "ranks" }
    for _, names in ipairs {
      { "Ash", "No opinion", "skipped ranking", "-1", "overvote_rank", "Under_Vote", "overvotes" },
      { "Ash (5101)", "Ash", "Oak (5102)" },
      { "Ranking_1_a", "&", "z", "VoteKit RankProfile" },
      { '"Al"', 'Bo,"B"' },
    } do
      local e = ranking_all(names)
      for _, options in ipairs { ranks, { format = "tsv" }, { format = "blt" } } do
        assert.equal(helpers.brief(e), through(e, options))
      end
    end
    support.fails('the name "undervote"', formats.render, ranking_all { "a", "undervote" }, ranks)
  end)

  it("tells its own table of ranks from an export", function()
    local header = "count,Rank 1,Rank 2,Rank 3\n2,a,No opinion,\n"
    local notes = helpers.reads("a, No opinion: 2 a>No opinion", header):notes()
    support.contains(notes.remarks[1], '"No opinion" was read as a candidate')
    helpers.reads("a, No opinion: 2 a>No opinion, 2 -", header .. "2,0,,\n")
    helpers.reads("a: 2 a", header, { exclude = "No opinion" })
    helpers.reads("a: 2 a", header, { candidates = { "a" } })
    helpers.reads("a: 2 a", (header:gsub("count", "Count")))
    for _, rest in ipairs { "undervote,", "-1,", "No opinion,No opinion", ",No opinion" } do
      helpers.reads("a: 3 a", header .. "1,a," .. rest .. "\n")
    end
  end)

  it("keeps names as text in a spreadsheet", function()
    local e = ranking_all { "=1+1", "'=2", "@a", "007", "May 1" }
    assert.equal(
      "count,Rank of [=1+1],Rank of ['=2],Rank of [@a],Rank of [007],Rank of [May 1]",
      formats.render(e, { format = "csv" }):match "[^\n]*"
    )
    local ranks = { format = "csv", layout = "ranks" }
    support.contains(formats.render(e, ranks), "\n2,'=1+1,''=2,'@a,'007,'May 1\n")
    assert.equal(helpers.brief(e), through(e, ranks))
    assert.equal(
      "count,Ash,Birch,Cedar\n3,2,1,\n2,1,,\n1,,,\n",
      formats.render(trees, { format = "csv" })
    )
  end)
end)

describe("saving a file", function()
  local function in_folder(folder, command)
    return support.shell("cd " .. support.quote(folder.path) .. " && " .. command)
  end

  it("leaves the old one whole, and no other, when the disk takes no more", function()
    local folder <close> = support.folder()
    support.write(folder.path .. "/old", "good")
    local script = [[require("hustings.support.files").save("old", ("x"):rep(99999))]]
    local _, message, status =
      in_folder(folder, "ulimit -f 8; hustings -e " .. support.quote(script))
    support.contains(message, "cannot write old: File too large")
    assert.equal(1, status)
    assert.equal("old\ngood", (in_folder(folder, "ls -A; cat old")))
    support.fails("No space left on device", files.save, "/dev/full", "x")
  end)

  it("follows links and keeps permissions", function()
    local folder <close> = support.folder()
    in_folder(
      folder,
      "echo > real; chmod 640 real; ln -s real link; ln -s new open; ln -s loop loop"
    )
    files.save(folder.path .. "/link", "one ")
    files.save(folder.path .. "/open", "two ")
    assert.equal("one two 640\n", (in_folder(folder, "cat real new; stat -c %a real")))
    support.fails("Too many levels", files.save, folder.path .. "/loop", "")
    support.fails("Is a directory", files.save, folder.path, "")
    support.fails("No such file", files.save, folder.path .. "/no/folder", "")
  end)

  it("writes to standard output in order, wherever that goes", function()
    local folder <close> = support.folder()
    local script =
      [[io.write "a" require("hustings.support.files").save("/dev/stdout", "b") io.write "c"]]
    assert.equal(
      "abc",
      (in_folder(folder, "hustings -e " .. support.quote(script) .. " > out; cat out"))
    )
  end)
end)
