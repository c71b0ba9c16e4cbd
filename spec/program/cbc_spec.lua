local h = require "hustings"
local support = require "spec.support"

local function approvals(blocs)
  local votes = {}
  for i, bloc in ipairs(blocs) do
    votes[i] = { ranking = bloc.ranking or { "a", "b" }, count = bloc[1], weight = bloc[2] }
  end
  return h.election { rule = h.approval, candidates = { "a", "b" }, votes = votes }
end

describe("the method mip", function()
  it("finds the least cost where CBC's probing cuts it off", function()
    local e =
      approvals { { 22, 95 }, { 17, 82 }, { 26, 87 }, { 24, 71 }, { 1, 50, ranking = { "a" } } }
    local result = e:bribery { elect = "b", price = { 97, 83, 87, 73, math.huge }, method = "mip" }
    assert.equal(73, result.cost)
    assert.is_true(result.optimal)
  end)

  it("leaves a script's failed write for the script to find", function()
    local full = assert(io.open("/dev/full", "w"))
    full:write "buffered"
    assert.equal(1, h.fallback({ "2: a", "b" }):bribery({ elect = "b", method = "mip" }).cost)
    assert.is_nil(full:close())
  end)

  it("agrees with auto on counts of 5 to 30 and prices close to the weights", function()
    for seed = 1, support.seeds(10) do
      local rng, blocs, price = h.rng(seed), {}, { [5] = math.huge }
      for i = 1, 4 do
        blocs[i] = { rng(5, 30), rng(50, 100) }
        price[i] = blocs[i][2] + rng(0, 3)
      end
      blocs[5] = { 1, rng(1, 400), ranking = { "a" } }
      local e = approvals(blocs)
      assert.equal(
        e:bribery({ elect = "b", price = price }).cost,
        e:bribery({ elect = "b", price = price, method = "mip" }).cost
      )
    end
  end)
end)
