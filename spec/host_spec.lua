local support = require "spec.support"

local shell, contains, quote = support.shell, support.contains, support.quote

describe("the host, beside stock Lua,", function()
  local files = {
    ["args.lua"] = "#!/usr/bin/env lua\nprint(arg[0], #arg, select('#', ...), ...)",
    ["fails.lua"] = "local x = 1\nerror('out of ' .. x)",
    ["broken.lua"] = "\n\nx = = 1",
    ["mine.lua"] = "return { answer = 42 }",
  }
  local lines = {
    "args.lua one 'two words' '' -e",
    "-e 'x = 1' -e'print(x)' args.lua",
    "-e 'y = 2' args.lua && LUA -e 'print(arg[1], arg[2])'",
    "-e 'os.exit(arg[-1] == nil and 7)'",
    "- a b < args.lua",
    "< mine.lua && echo 'print(1)' | LUA",
    "-- args.lua --",
    "-e 'print(require(\"mine\").answer)'",
    "-l mine -e 'print(mine.answer)'",
    "-E -e 'print(package.path, package.cpath)'",
    "-e 'print(package.path, from_init)'",
    "fails.lua",
    "broken.lua",
    "absent.lua",
    "-e 'error {}'",
    "-e 'error(setmetatable({}, { __tostring = function() return \"mine\" end }))'",
    "-e 'io.write \"unflushed\" os.exit(false)'",
    "-e 'setmetatable({}, { __gc = function() print \"collected\" end })'",
    "-W -e 'warn \"careful\"'",
  }
  for _, line in ipairs(lines) do
    it("does the same for " .. line, function()
      local folder <close> = support.folder()
      for name, content in pairs(files) do
        support.write(folder.path .. "/" .. name, content)
      end
      local function run(program)
        local setting = "cd %s; export LUA_INIT='from_init = 1' LUA_PATH='/x/?.lua;;'; "
        local command = setting:format(folder.path) .. ("LUA " .. line):gsub("LUA", program)
        local output, errors, status = shell(command)
        return { output, errors:match "[^\n]*":gsub("^" .. program .. ": ", ""), status }
      end
      local stock, own = run "lua5.4", run "hustings"
      assert.same({ stock[1], stock[3] }, { own[1], own[3] })
      assert.equal(stock[2], own[2]:sub(1, #stock[2]))
    end)
  end
end)

describe("the host", function()
  it("runs from any folder, with no Lua files in reach", function()
    local code = 'print(require "hustings".bucklin "a > b":json():match "winners[^,]*")'
    local output = shell("cd /; LUA_PATH= LUA_CPATH= hustings -e " .. quote(code))
    assert.equal('winners":["a"]\n', output)
  end)

  it("names the script's line for a mistake found in the library", function()
    local _, errors, status = shell("hustings -", '\nrequire "hustings".bucklin "a > b":score "c"')
    contains(errors, 'hustings: stdin:2: unknown candidate "c"')
    assert.is_nil(errors:find "hustings%.")
    assert.equal(1, status)
  end)

  it("loads nothing of the library for a script that does not ask for it", function()
    local code = "print(package.loaded.hustings, package.loaded.argparse)"
    assert.equal("nil\tnil\n", (shell("hustings -e " .. quote(code))))
  end)
end)

describe("Ctrl-C", function()
  local HARD = [[
    local e = require "hustings".random { voters = 400, candidates = 30, seed = 1 }
    local function solve(method) e:swap_bribery { elect = "c30", method = method } end
  ]]

  -- The script signals itself once it is under way. One that ran on would be killed, as status 137.
  local function interrupt(setup, work)
    local signal = 'io.write "begun"; signaller = io.popen "sleep 0.2; kill -INT $PPID"'
    local script = table.concat({ setup, signal, work, 'print "ended"' }, ";\n")
    local output, errors, status = shell("exec timeout -s KILL 4 hustings -", script)
    assert.same({ 130, nil }, { status, (output:find "ended") })
    return output, errors
  end

  it("stops a loop, closes its variables and keeps its output", function()
    local output, errors = interrupt(
      "local _ <close> = setmetatable({}, { __close = function() io.write ', closed' end })",
      "while true do end"
    )
    assert.same({ "begun, closed", "hustings: interrupted\n" }, { output, errors })
  end)

  for name, work in pairs {
    ["a script that catches errors"] = "while true do pcall(function() while true do end end) end",
    ["a coroutine"] = "coroutine.wrap(function() while true do end end)()",
    ["one long call of C"] = "('a'):rep(1e5):find(('.-'):rep(9) .. 'b')",
  } do
    it("stops " .. name, function()
      interrupt("", work)
    end)
  end

  for _, method in ipairs { "exhaustive", "mip" } do
    it("stops a solve by method " .. method, function()
      local _, errors = interrupt(HARD, ("solve %q"):format(method))
      assert.equal("hustings: interrupted\n", errors)
    end)
  end
end)

describe("output", function()
  local ENDLESS = "hustings -e 'while true do print \"y\" end'"
  local LARGE = "hustings generate --voters 20000 --candidates 9 --seed 1"

  it("to a closed pipe ends quietly, even if the caller ignores the signal", function()
    for _, command in ipairs { ENDLESS, "trap '' PIPE; " .. ENDLESS, LARGE } do
      local output, errors = shell(command .. " | head -n 1")
      assert.same({ 1, "" }, { select(2, output:gsub("\n", "")), errors })
    end
  end)

  it("to a full disk is an error of one line", function()
    for _, command in ipairs {
      "hustings -e 'print(1)'",
      "hustings -e 'io.write(1) os.exit(0)'",
      "hustings --help",
      "echo 'a > b' | hustings winners -",
      LARGE,
    } do
      local _, errors, status = shell(command .. " > /dev/full")
      assert.matches("^hustings: cannot write [^\n]*No space left on device\n$", errors)
      assert.equal(1, status)
    end
  end)

  it("that does not fit leaves the old file whole", function()
    local folder <close> = support.folder()
    local path = support.write(folder.path .. "/old.txt", "a > b\n")
    local _, errors, status = shell(("ulimit -f 8; %s -o %s"):format(LARGE, path))
    contains(errors, "cannot write " .. path)
    assert.same({ 1, "a > b\n" }, { status, support.read(path) })
    assert.equal("old.txt\n", (shell("ls -A " .. folder.path)))
  end)
end)
