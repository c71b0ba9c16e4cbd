local support = require "spec.support"

describe("no misuse crashes the host:", function()
  for _, part in ipairs {
    "every_function",
    "public_arguments",
    "core_arguments",
    "mismatched_algorithms",
    "finalizers",
  } do
    it((part:gsub("_", " ")), function()
      local folder <close> = support.folder()
      local output, errors, status = support.shell(
        ("cd %s && hustings - %s"):format(folder.path, part),
        support.read "spec/safety/misuse.lua"
      )
      assert.equal(0, status, errors)
      assert.matches("^%d%d+\t%d%d+\n$", output)
    end)
  end
end)
