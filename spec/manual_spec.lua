local pages = require "spec.support.pages"
local support = require "spec.support"

local function paths(pattern)
  return support.shell("ls " .. pattern):gmatch "[^\n]+"
end

local function trimmed(output)
  return (output:gsub("[ \t]+\n", "\n"):gsub("\n+$", ""))
end

describe("the manual", function()
  for path in paths "README.md docs/*.md" do
    it("runs the code of " .. path .. " and shows its real output", function()
      local blocks = pages.blocks(support.read(path))
      local errors, status = pages.run(blocks)
      assert.equal(0, status, errors)
      for _, block in ipairs(blocks) do
        if block.output and block.shown then
          assert.equal(trimmed(block.shown), trimmed(block.output))
        end
      end
    end)

    it("has no broken link in " .. path, function()
      for target in support.read(path):gmatch "%]%(([%w./_-]+)[#)]" do
        local file = io.open((path:match "^.*/" or "") .. target)
        assert.truthy(file, target)
        file:close()
      end
    end)
  end
end)

describe("the examples", function()
  for path in paths "examples/*.lua" do
    it("runs " .. path, function()
      local output, errors, status = support.shell("hustings " .. path)
      assert.equal(0, status, errors)
      assert.matches("%S", output)
    end)
  end
end)
