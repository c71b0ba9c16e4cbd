-- Holds lua/hustings to its design, by reading the sources.
local function sources()
  local found = {}
  local listing <close> = assert(io.popen "find lua -name '*.lua'")
  for path in listing:lines() do
    local file <close> = assert(io.open(path))
    found[path:match("^lua/(.*)%.lua$"):gsub("/init$", ""):gsub("/", ".")] = file:read "a"
  end
  return found
end

local function folder(name)
  return name:match "^hustings%..+%."
end

---A computed name, such as "hustings.cli." .. name, counts for each module of another folder.
local function loaded_by(name, modules)
  local source = modules[name]:gsub("%[%[.-%]%]", ""):gsub('deferred%("', 'require("hustings.')
  local loaded = {}
  for wanted in source:gmatch 'require[ (]"(hustings[%w_.]*)"' do
    for other in pairs(modules) do
      local is_meant = other == wanted
        or folder(other) == wanted and (name .. "."):find(wanted, 1, true) ~= 1
      if is_meant and other ~= name then loaded[#loaded + 1] = other end
    end
  end
  return loaded
end

describe("the Lua modules", function()
  it("load each other in no circle, even late", function()
    local modules, state = sources(), {}
    local function visit(name, path)
      assert(state[name] ~= "open", path)
      if state[name] then return end
      state[name] = "open"
      for _, other in ipairs(loaded_by(name, modules)) do
        visit(other, path .. " > " .. other)
      end
      state[name] = "done"
    end
    visit("hustings", "hustings")
    assert.equal("done", state["hustings.formats.writing"])
    for name in pairs(modules) do
      visit(name, name)
    end
  end)
end)
