local dkjson = require "dkjson"
local h = require "hustings"
local on_terminal = require "spec.support.terminal"
local support = require "spec.support"

local contains = support.contains

local BALLOTS = [[
4: Ash Lee > Birch > Cedar > Élm
3: Birch > Élm > Ash Lee > Cedar
2: Cedar > Birch > Élm > Ash Lee
2: Élm > Cedar > Birch > Ash Lee
]]
local e = h.bucklin(BALLOTS)

describe("the command", function()
  local folder

  setup(function()
    folder = support.folder()
    support.write(folder.path .. "/e.txt", BALLOTS)
    local hard =
      h.random { voters = 300, candidates = 12, culture = "mallows", phi = 0.5, seed = 1 }
    hard:write(folder.path .. "/hard.txt")
    -- Trying every swap finds the cost of a or b at once, and that of l never.
    local rest = " > c > d > e > f > g > h > i > j > k > l\n"
    support.write(folder.path .. "/close.txt", "201: a > b" .. rest .. "200: b > a" .. rest)
  end)

  teardown(function()
    getmetatable(folder).__close()
  end)

  local function shell(line, input)
    return support.shell(("cd %s; hustings %s"):format(folder.path, line), input)
  end

  local function run(line, input)
    local output, errors, status = shell(line, input)
    assert(status == 0, errors)
    return output, errors
  end

  local function json(line, input)
    return assert(dkjson.decode((run(line .. " --json", input))))
  end

  local function refuses(part, line, input)
    local output, errors, status = shell(line, input)
    assert.matches("^hustings: [^\n]*\n$", errors)
    contains(errors, part)
    assert.equal("", output)
    assert.is_true(status == 1 or status == 2)
    return status
  end

  describe("line", function()
    it("has a version, and help with examples for every command", function()
      assert.equal("Hustings " .. h.version .. "\n", (run "--version"))
      local rockspec = support.read(("hustings-%s-1.rockspec"):format(h.version))
      contains(rockspec, ('version = "%s-1"'):format(h.version))
      local help, manual = run "--help", support.read "docs/hustings.1"
      for _, name in ipairs(require "hustings.cli.commands") do
        contains(help, "\n   " .. name .. " ")
        contains(manual, ".SS " .. name)
        contains(run(name .. " --help"), "hustings " .. name .. " ")
      end
      assert.equal(help, (run "help"))
      assert.equal(run "margin --help", (run "help margin"))
      refuses("did you mean 'margin'", "help margn")
    end)

    it("has each flag in the man page", function()
      local manual = support.read("docs/hustings.1"):gsub("\\%-", "-")
      for _, name in ipairs(require "hustings.cli.commands") do
        for flag in run(name .. " --help"):gmatch " (%-%-%l[%l-]+)" do
          assert(manual:find(flag, 1, true), flag .. " is missing")
        end
      end
    end)

    it("takes a choice in any case and with hyphens, and names the flag that is wrong", function()
      assert.equal("simplified_bucklin", json("winners e.txt --rule Simplified-Bucklin").rule)
      assert.equal("bucklin-CUB", json("reduce X3C bucklin-cub --random").problem)
      assert.equal(3, #json("generate --voters 3 --candidates 3 --culture single-peaked").votes)
      assert.equal(2, refuses("--rule: expected one of bucklin, ", "winners e.txt --rule copeland"))
      assert.equal(2, refuses("--max-levels: expected a whole", "winners e.txt --max-levels x"))
    end)

    it("saves the answer and the ballots, or refuses, when it prints a program", function()
      local line = "attack bribery e.txt --elect Cedar --program - --save after.txt"
      refuses("--program - takes standard output", line)
      assert.matches("\nEnd\n$", (run(line .. " -o answer.json")))
      assert.equal("yes", dkjson.decode(support.read(folder.path .. "/answer.json")).status)
      assert.same({ "Cedar" }, h.read(folder.path .. "/after.txt"):winners())
    end)

    it("tells a wrong use, with status 2, from a failure, with status 1", function()
      assert.equal(2, refuses("did you mean '--json'?", "winners e.txt --jsn"))
      assert.equal(2, refuses("missing argument 'file'; try 'hustings winners --help'", "winners"))
      assert.equal(1, refuses("absent.csv: No such file", "winners absent.csv"))
      assert.equal(1, refuses("nor is it a command", "winers e.txt"))
      assert.equal(1, refuses("try 'hustings winners e.txt'", "e.txt"))
    end)
  end)

  describe("that meets a slip", function()
    it("takes a negative number for a value, not for a flag", function()
      local line = "attack bribery e.txt --elect Élm "
      refuses("--budget: expected a whole number of at least 0, not '-1'", line .. "--budget -1")
      refuses("--time-limit: expected a number of seconds", line .. "--time-limit -.5")
      refuses("--price: expected a whole number of at least 0", line .. "--price -1,2")
      refuses("--jobs: expected a number from 1", "sweep e.lua -j -1")
      assert.equal("-1", json("attack bribery - --elect -1", 'a > "-1"').target)
    end)

    it("suggests a flag that means the same, and no other", function()
      refuses("did you mean '--elect' or '--defeat'?", "attack bribery e.txt --goal Élm")
      refuses("did you mean '--time-limit'?", "margin e.txt --timeout 1")
      refuses("'--colour'; try", "margin e.txt --colour")
    end)

    it("shows a warning about the ballots once, whatever the command and format", function()
      for _, line in ipairs {
        "winners -",
        "winners - --latex",
        "winners - -o report.svg",
        "margin -",
        "margin - --markdown",
        "margin - -o report.txt",
        "attack bribery - --elect b",
        "attack bribery - --elect b -o report.json",
        "attack bribery - --elect nobody",
        "convert - --quiet",
      } do
        local output, errors = shell(line, "3 a > b\n2: b > a")
        assert.equal(1, select(2, (output .. errors):gsub("is read as one candidate", "")), line)
      end
      assert.equal(1, #json("margin -", "3 a > b").warnings)
    end)

    it(
      "warns of a thousand in a list, a repeated key, and a format under another's name",
      function()
        local line = "attack bribery e.txt --elect Élm "
        contains(select(2, run(line .. "--price 1,000,2,3")), "1,000 is read as two numbers")
        contains(select(2, run(line .. "--prices -", "2,050\n1\n1")), "2,050 is read as two")
        local twice = '{"1": 5, "2": 3, "3": 1, "4": 2, "1": 0}'
        contains(select(2, run(line .. "--prices -", twice)), "stdin repeats a key")
        assert.equal("", (select(2, run(line .. "--prices -", (twice:gsub(', "1": 0', ""))))))
        contains(select(2, run(line .. "--json -o x.svg")), "x.svg gets json")
        assert.equal("", (select(2, run(line .. "--price 1,100,0,3 --json -o x.json"))))
      end
    )
  end)

  describe("winners", function()
    it("shows bars that reach the line only with a majority", function()
      local output = run("winners -", "1000001: a > b\n1000000: b > a")
      assert.matches("\na +1,000,001%* [█\x80-\xBF]+│\n", output)
      contains(output, "▉│\nBars show level 1")
      contains(output, "\na wins on level 1.\n")
    end)

    it("gives each report, chosen by a flag or by the file's extension", function()
      local extensions = { json = "json", markdown = "md", latex = "tex", svg = "svg" }
      for format, extension in pairs(extensions) do
        assert.equal(e[format](e), (run("winners e.txt --" .. format)))
        assert.equal("", (run("winners e.txt -o report." .. extension)))
        assert.equal(e[format](e), support.read(folder.path .. "/report." .. extension))
      end
      assert.equal(
        e:latex { standalone = true, levels = 1 },
        (run "winners e.txt --standalone --max-levels 1")
      )
    end)

    it("saves no answer over its input, or under the name of another format", function()
      refuses("would replace the input", "winners e.txt -o ./e.txt")
      refuses("would replace the input", "margin e.txt --prices p.txt -o p.txt")
      refuses("the saved ballots", "attack bribery e.txt --elect Élm --save x -o x")
      refuses("cannot be saved as .png", "winners e.txt -o chart.png")
      refuses("cannot be saved as .soc", "reduce x3c bucklin-CUB --random -o hard.soc")
      assert.equal(BALLOTS, support.read(folder.path .. "/e.txt"))
      run "reduce x3c -o problems.json"
      assert.equal(run "reduce x3c --json", support.read(folder.path .. "/problems.json"))
    end)

    it("passes options to the reader, and shows its notes on standard error", function()
      local sheet = "n;1st;2nd;3rd\n2;a;a;b\n3;c;b;\n"
      local output, notes =
        run("winners - --count 1 --columns 2,3 --columns 3rd --exclude c --json", sheet)
      assert.same({ "b" }, dkjson.decode(output).winners)
      contains(notes, "2 ballots repeated a candidate")
      assert.equal("", (select(2, run("winners - --count n --quiet", sheet))))
      refuses("stdin:2: ", "winners - --count n --repeats error", sheet)
      assert.equal("simplified_bucklin", json("winners e.txt --rule simplified_bucklin").rule)
    end)

    it("uses colour only on a terminal, and not under NO_COLOR", function()
      local line = "hustings winners " .. folder.path .. "/e.txt"
      contains(on_terminal(line), "\27[1;32mBirch wins")
      assert.is_nil(on_terminal(line, {}, "NO_COLOR=1"):find "\27")
      assert.is_nil(run("winners e.txt"):find "\27")
    end)

    it("lets no name drive the terminal", function()
      for _, line in ipairs { "winners -", "margin -", "attack bribery - --defeat 2J" } do
        local output = run(line, '"\\x1B[2J" > b')
        contains(output, "\\x1B[2J")
        assert.is_nil(output:find "\27")
      end
    end)
  end)

  describe("margin", function()
    it("gives the costs that a script gets", function()
      for _, kind in ipairs { "bribery", "shift_bribery", "manipulation" } do
        local answer = json("margin e.txt --attack " .. kind)
        assert.equal(e[kind](e, { defeat = "Birch" }).cost, answer.margin)
        for i, name in ipairs(e:candidates()) do
          assert.same(
            { name, e[kind](e, { elect = name }).cost },
            { answer.elect[i].target, answer.elect[i].cost }
          )
        end
      end
      assert.matches("Margin of victory: 2 .*\n  Birch +0\n  Ash Lee +2\n", run "margin e.txt")
      contains(run "margin e.txt --latex", "Birch & 0 \\\\")
      assert.same({}, json("margin e.txt --margin-only").elect)
    end)

    it("is 0 for a tie, unless ties win", function()
      assert.equal(0, json("margin -", "a > b\nb > a").margin)
      assert.equal(1, json("margin - --winner-model nonunique", "a > b\nb > a").margin)
    end)

    it(
      "prints the margin and the easy costs before the hard ones, and bounds after Ctrl-C",
      function()
        local line = "hustings margin %s/close.txt --attack swap --method exhaustive"
        local steps = { { "Still to prove.*Costing %l; %d+ of 12 candidates done", "\3" } }
        local screen, status = on_terminal(line:format(folder.path), steps)
        assert.matches("Margin of victory: 1 .* a +0\r\n.-Still to prove: %d+ cand", screen)
        assert.matches("\r\27%[K  Candidate.* l +[^\r]*%a [%d,]+\r.*hustings: interrupted", screen)
        assert.equal(130, status)
      end
    )

    it("gives a pipe the margin while it still searches", function()
      -- The reader ends the search, which would not end by itself.
      local line = [[sh -c 'echo $$; exec hustings margin close.txt --attack swap \
        --method exhaustive %s 2>&1' |
        { read id; grep -m 1 Margin; kill $id; }]]
      for _, flags in ipairs { "", "--json" } do
        support.write(folder.path .. "/job.sh", line:format(flags))
        local output, _, status = support.shell(("cd %s; timeout 20 sh job.sh"):format(folder.path))
        assert.matches("^Margin of victory: %d+ ", output)
        assert.equal(0, status)
      end
    end)

    it("does not pass a bound off as the answer", function()
      contains(run("margin -", "2: a"), "Margin of victory: impossible")
      local line = "margin hard.txt --method exhaustive --time-limit 0 --margin-only"
      assert.is_nil(json(line).margin)
      assert.matches("Margin of victory: at least %d", run(line))
    end)
  end)

  describe("attack", function()
    it("answers as a script does, with each option", function()
      for _, case in ipairs {
        { "bribery", "", {} },
        { "swap_bribery", "--price 3", { price = 3 } },
        { "bribery", "--price 5,3,1,2 --method menus", { price = { 5, 3, 1, 2 } } },
        { "shift_bribery", "--budget 1", { budget = 1 } },
        { "bribery", "--winner-model nonunique", { winner_model = "nonunique" } },
        { "bribery", "--method mip --time-limit 60", { method = "mip" } },
        { "manipulation", "--manipulators 4", { manipulators = 4 } },
        { "manipulation", "--manipulator-weights 2,5", { manipulators = { 2, 5 } } },
      } do
        local kind, flags, options = table.unpack(case)
        options.elect = "Cedar"
        local line = ("attack %s e.txt --elect Cedar %s"):format(kind:gsub("_", "-"), flags)
        assert.equal(tostring(e[kind](e, options)) .. "\n", (run(line)))
      end
    end)

    it("takes a unique part of a name, in any case", function()
      assert.equal("Ash Lee", json("attack bribery e.txt --elect lee").target)
      assert.equal("Élm", json("attack bribery e.txt --elect él").target)
      assert.equal("Ann", json("attack bribery - --elect ann", "Anne > Ann").target)
      refuses("several names: Birch and Cedar", "attack bribery e.txt --elect r")
      refuses('did you mean "Birch"', "attack bribery e.txt --elect Burch")
    end)

    it("reads prices as a list or as JSON", function()
      local cost = e:bribery { elect = "Élm", price = { 5, 3, math.huge, 2 } }.cost
      for _, prices in ipairs {
        "\u{FEFF}# by vote\r\n5, 3\r\ninf 2\r\n",
        "[5, 3, null, 2]",
        '{"1": 5, "2": 3.0, "3": "inf", "4": 2}',
      } do
        assert.equal(cost, json("attack bribery e.txt --elect Élm --prices -", prices).cost)
      end
      support.write(folder.path .. "/numbers.txt", "rule: fallback\n1 > 2")
      assert.equal(
        7,
        json("attack swap numbers.txt --elect 2 --prices -", '[{"1": {"2": 7}}]').cost
      )
      local support_prices = '[{"-1": 4, "-2": 9}]'
      assert.equal(9, json("attack support numbers.txt --defeat 1 --prices -", support_prices).cost)
    end)

    it("never runs a file of prices, and says what is wrong with one", function()
      for prices, part in pairs {
        ["1\nos.exit(9)"] = 'stdin:2: expected a number or inf, not "os.exit(9)"',
        ["{ os.exit(9) }"] = "stdin:1: not JSON",
        ["[1, 2, 3, 4]\n5"] = "stdin:2: not JSON: text after its end",
        [("["):rep(300000)] = "nested too deeply",
        ["1,,2,3,4"] = "a number is missing",
        ["1 2 3"] = "price[4] is missing",
        ["1 2 3 4 5 6"] = "a price for vote 6, but the election has 4 votes",
        ["1 2.5 3 4"] = "price[2] must be a non-negative integer",
        ['{"Birch": 1}'] = 'the key "Birch" where a number belongs',
      } do
        refuses(part, "attack bribery e.txt --elect Élm --prices -", prices)
      end
    end)

    it("refuses a question that makes no sense", function()
      refuses("needs --elect NAME or --defeat NAME", "attack bribery e.txt")
      refuses("no kind of attack", "attack theft e.txt --elect Élm")
      refuses("has no manipulators", "attack bribery e.txt --elect Élm --manipulators 1")
      refuses("a price for vote 5", "attack bribery e.txt --elect Élm --price 1,1,1,1,1")
      refuses("has no prices", "attack manipulation e.txt --elect Élm --price 1")
      refuses("use fallback", "attack extension e.txt --elect Élm")
      refuses("both come from standard input", "attack bribery - --elect a --prices -")
    end)

    it("saves the election after the attack, if there is one", function()
      run "attack bribery e.txt --elect Élm --save after.soc"
      assert.same({ "Élm" }, h.read(folder.path .. "/after.soc"):winners())
      local _, errors, status = shell "attack bribery e.txt --elect Élm --budget 0 --save none.soc"
      contains(errors, "no attack was found")
      assert.equal(1, status)
    end)

    it("shows the cost and bound of a long solve on a terminal, then erases them", function()
      local line = "hustings attack swap %s/hard.txt --elect c12 --method exhaustive"
      local screen, status = on_terminal(line:format(folder.path), { { "lower bound %d", "\3" } })
      assert.matches("\r\27%[Kbucklin%-CUSB: .*\r\27%[Khustings: interrupted", screen)
      assert.equal(130, status)
    end)
  end)

  describe("reduce", function()
    it("sets the ballots of an instance, or of a file, in LaTeX and Markdown", function()
      run("reduce partition bucklin-CWSB - -o instance.tex", "3 1 2")
      contains(
        support.read(folder.path .. "/instance.tex"),
        "\n2 & 1 & c \\textgreater{} p & 1 per"
      )
      local solved = run("reduce partition bucklin-CCWM - --markdown --solve", "2 2")
      assert.matches("weights: 2; 2%..*\nYes: .*\nCertificate: { %d }\n$", solved)
      contains(run "winners e.txt --markdown --ballots", "| Vote | Voters | Ballot ")
      refuses("--ballots goes with --markdown or --latex", "winners e.txt --ballots")
      refuses("draws no chart", "reduce x3c bucklin-CUB --random -o hard.svg")
    end)

    it("writes a script that runs alone", function()
      run("reduce partition bucklin-CCWM - -o scenario.lua", "3 1 2")
      assert.matches("^Yes: manipulation", run "scenario.lua")
    end)

    it("solves a source of each kind, and maps the attack back", function()
      local x3c = '{"elements": 6, "sets": [[1, 2, 3], [2, 4, 5], [4, 5, 6]]}'
      contains(run("reduce x3c fallback-CUB - --solve", x3c), "Certificate: { 1, 3 }")
      local vote =
        '{"ranking": ["a", "p"], "target": "p", "top": 1, "budget": 3, "price": {"a": {"p": %s}}}'
      local line = "reduce single-vote-swap bucklin-CUSB - --solve"
      assert.equal("yes", json(line, vote:format(3)).result.status)
      assert.equal("no", json(line, vote:format '"inf"').result.status)
    end)

    it("warns of a search's flag without a search", function()
      local line = "reduce partition bucklin-CCWM --random --seed 1 --items 4 --time-limit 9"
      contains(select(2, run(line)), "--time-limit has no effect without --solve")
      assert.equal("", (select(2, run(line .. " --solve"))))
    end)

    it("draws a source with a known answer", function()
      for _, answer in ipairs { "yes", "no" } do
        local line = "reduce partition fallback-CWEB --random --items 6 --seed 1 --solve --answer "
        local found = json(line .. answer)
        assert.same({ answer, 6 }, { found.result.status, #found.source })
      end
    end)

    it("lists the problems, and refuses what does not fit", function()
      assert.equal("bucklin-CUB\nfallback-CUB\n", (run "reduce x3c"))
      refuses("either a file or --random", "reduce x3c bucklin-CUB")
      refuses("needs a problem", "reduce x3c --random")
      refuses("--seed goes with --random", "reduce x3c bucklin-CUB - --seed 1")
      refuses('did you mean "bucklin-CUB"', "reduce x3c bucklin-CWB --random")
    end)
  end)

  describe("generate", function()
    it("gives the election that h.random does", function()
      local line = "generate --voters 9 --candidates a,b,c --culture mallows --phi 0.5"
        .. " --length 1-2 --weights 2-4 --seed 5"
      local expected = h.random {
        voters = 9,
        candidates = { "a", "b", "c" },
        culture = "mallows",
        phi = 0.5,
        length = { 1, 2 },
        weights = { 2, 4 },
        seed = 5,
      }
      assert.equal(expected:json(), (run("winners - --json", run(line))))
      assert.equal(expected:json(), h.election(json(line)):json())
    end)

    it("says which seed it chose", function()
      local line = "generate --voters 20 --candidates 6 "
      local output, advice = run(line)
      assert.equal(output, (run(line .. advice:match "%-%-seed %d+")))
    end)
  end)

  describe("convert", function()
    it("keeps the election in each format", function()
      for _, extension in ipairs { "soc", "blt", "csv", "txt" } do
        run("convert e.txt copy." .. extension)
        assert.equal(e:json(), (run("winners --json copy." .. extension)))
      end
      run "convert e.txt -o named.csv"
      assert.equal(e:json(), (run "winners --json named.csv"))
      refuses("one file, not two", "convert e.txt a.csv -o b.csv")
      contains(run("convert - --to soc --title Ward", BALLOTS), "# TITLE: Ward\n")
    end)

    it("drops weights only when told to", function()
      refuses("--to-weights counts or --lossy", "convert - --to soc", "a > b [weight = 2]")
      contains(run("convert - --to soc --to-weights counts", "a > b [weight = 2]"), "\n2: 1,2\n")
      contains(run("convert - --to soc --lossy", "a > b [weight = 2]"), "\n1: 1,2\n")
    end)
  end)
end)
