local h = require "hustings"
local support = require "spec.support"

local BALLOTS = "3: a > b > c\n2: b > c > a"
local HARD = h.random { voters = 400, candidates = 30, seed = 1 }

local function children()
  local own = support.read("/proc/self/stat"):match "%d+"
  return support.read(("/proc/%s/task/%s/children"):format(own, own))
end

local function hard_solve(method)
  return function(visit)
    HARD:swap_bribery { elect = "c30", method = method, time_limit = 60, progress = visit }
  end
end

-- Each runs a solve that calls `visit` from inside a user's function, once it is under way.
local CALLBACKS = {
  price = function(visit)
    return h.bucklin(BALLOTS):swap_bribery {
      elect = "c",
      price = function(vote)
        if vote == 2 then visit() end
        return 1
      end,
    }
  end,
  threshold = function(visit)
    local function threshold(total)
      if total > 5 then visit() end
      return total // 2 + 1
    end
    return h.rule { name = "r", threshold = threshold }(BALLOTS):manipulation { elect = "c" }
  end,
  winners = function(visit)
    local function winners(e)
      if #e > 2 then visit() end
      return e:with({ rule = "bucklin" }):winners()
    end
    local rule = h.rule { name = "r", ballots = "complete", winners = winners }
    return rule(BALLOTS):bribery { elect = "b" }
  end,
  moves = function(visit)
    local function moves()
      visit()
      return { { ranking = { "c", "b", "a" }, cost = 1 } }
    end
    return h.attack { name = "a", moves = moves }(h.bucklin(BALLOTS), { elect = "c" })
  end,
  ["progress of a search"] = hard_solve "exhaustive",
  ["progress of CBC"] = hard_solve "mip",
}

for name, run in pairs(CALLBACKS) do
  describe("inside " .. name .. ",", function()
    local endless = name:find "^progress"

    after_each(function()
      collectgarbage()
      assert.equal("", children())
    end)

    it("an error value reaches the script intact", function()
      for _, value in ipairs { {}, "two\nlines", false } do
        local ok, caught = pcall(run, function()
          error(value, 0)
        end)
        assert.is_false(ok)
        assert.equal(value, caught)
      end
    end)

    it("a yield or an error may leave a coroutine that is never closed", function()
      local resumed, message = coroutine.resume(coroutine.create(run), coroutine.yield)
      assert.equal(name == "moves", resumed)
      if not resumed then support.contains(message, "attempt to yield across") end
      assert.is_false((coroutine.resume(coroutine.create(run), error)))
    end)

    it("another solve and a collection do not disturb the first", function()
      local inner
      local ok, outcome = pcall(run, function()
        if inner then return end
        inner = h.bucklin(BALLOTS):bribery({ elect = "b", method = "mip" }).cost
        collectgarbage()
        if endless then error("enough", 0) end
      end)
      assert.equal(1, inner)
      assert.equal(endless and "enough" or run(os.clock).cost, ok and outcome.cost or outcome)
    end)

    if not endless then
      it("endless re-entry is an error", function()
        local function again()
          coroutine.wrap(run)(again)
        end
        support.contains(select(2, pcall(again)), "stack overflow")
      end)
    end
  end)
end

describe("a table that changes during a call", function()
  it("may lose the prices that are still to be read", function()
    local price = {}
    price[2] = 1
    price[1] = setmetatable({}, {
      __index = function()
        price[1], price[2] = nil, nil
        collectgarbage()
        return 1
      end,
    })
    support.fails("price[2] is missing", h.shift_bribery, h.bucklin(BALLOTS), {
      elect = "c",
      price = price,
    })
  end)

  it("does not change the question that was asked", function()
    local options = { elect = "b", budget = 5 }
    function options.price()
      options.elect, options.defeat, options.budget, options.price = nil, "b", 0, nil
      collectgarbage()
      return 2
    end
    local result = h.bucklin(BALLOTS):bribery(options)
    assert.same({ "elect", 5, { "b" } }, { result.goal, result.budget, result.election:winners() })
  end)
end)

it("CBC does not outlive a solve that runs out of time", function()
  assert.is_false(HARD:swap_bribery({ elect = "c30", method = "mip", time_limit = 0.3 }).optimal)
  assert.equal("", children())
end)
