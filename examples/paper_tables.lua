-- Rebuilds the tables of Faliszewski, Reisch, Rothe and Schend, "Complexity of Manipulation,
-- Bribery, and Campaign Management in Bucklin and Fallback Voting": the scores in its proofs, from
-- the elections that the reductions build, and its results, from the solvers' own table.
local h = require "hustings"
local partition = require "hustings.reductions.partition"
local single_vote_swap = require "hustings.reductions.single_vote_swap"
local x3c = require "hustings.reductions.x3c"

---Prints the scores that a proof tabulates, before and after the attack that it describes.
---@param module table
---@param source any
---@param problem string
---@param sizes string
---@param candidates string[]
---@param levels integer[]
local function print_scores(module, source, problem, sizes, candidates, levels)
  local instance = module.reduce(source, problem)
  local before = instance.election
  local after = before:apply(instance:forward(module.solve(source)))
  print(("%s (%s)"):format(instance, sizes))
  for i, e in ipairs { before, after } do
    local title = ("%s, majority %d"):format(i == 1 and "before" or "after", e:majority())
    io.write(("  %-22s"):format(title), (("%5s"):rep(#candidates)):format(table.unpack(candidates)))
    for _, level in ipairs(levels) do
      io.write(("\n  %22s"):format("level " .. level))
      for _, candidate in ipairs(candidates) do
        io.write(("%5d"):format(e:score(candidate, level)))
      end
    end
    print("    won by " .. table.concat(e:winners(), ", "))
  end
  print()
end

local items = { 2, 3, 4, 5, 6 }
local sets = { elements = 6, sets = { { 1, 2, 3 }, { 2, 3, 4 }, { 4, 5, 6 }, { 1, 3, 5 } } }
local b_c_d_p = { "b1", "b2", "b3", "b4", "b5", "b6", "c", "d", "p" }
print_scores(partition, items, "bucklin-CCWM", "K = 10", { "b", "c", "d", "p" }, { 1, 2 })
print_scores(x3c, sets, "bucklin-CUB", "m = 2, n = 4", b_c_d_p, { 1, 2, 6, 7, 8 })
print_scores(partition, items, "fallback-CWEB", "K = 10", { "b", "c", "p" }, { 1, 2 })

---A problem that a reduction reaches gets an instance from it, and any other a random election.
---@param row hustings.Problem
---@return hustings.Result
local function solve_one(row)
  for _, module in ipairs { partition, x3c, single_vote_swap } do
    for _, problem in ipairs(module.problems) do
      if problem == row.name then
        return module.reduce(module.random { answer = true, seed = 1 }, problem):solve()
      end
    end
  end
  local rng, votes, price = h.rng(4), { candidates = { "a", "b", "c", "d", "e" } }, {}
  for i = 1, 15 do
    votes[i] = {
      ranking = rng:shuffle(table.move(votes.candidates, 1, 5, 1, {})),
      weight = row.weighted and rng:integer(1, 9) or 1,
      approved = row.rule == "fallback" and rng:integer(1, 3) or nil,
    }
    price[i] = row.priced and rng:integer(1, 9) or 1
  end
  local e = h[row.rule](votes)
  local winner = e:winners()[1]
  local options = { [row.goal] = row.goal == "defeat" and winner or winner == "a" and "b" or "a" }
  if row.attack ~= "manipulation" then
    options.price = price
  elseif row.weighted then
    options.manipulators = { 9, 8, 7, 6, 5 }
  end
  return h[row.attack](e, options)
end

---@param title string
---@param attacks table<string, boolean>
local function print_results(title, attacks)
  local codes, cells = {}, {}
  for _, row in ipairs(h.problems()) do
    if attacks[row.attack] then
      local code, result = row.name:match "%-(.*)", solve_one(row)
      assert(result.problem == row.name and result.status ~= "unknown")
      if not cells[code] then
        codes[#codes + 1], cells[code] = code, {}
      end
      local answer = result.cost and "cost " .. result.cost or "no"
      cells[code][row.rule] = ("%-12s %-9s %s"):format(row.complexity, result.method, answer)
    end
  end
  local line = "%-26s %-34s %s"
  print(line:format(title, "Bucklin", "fallback"))
  for _, code in ipairs(codes) do
    print(line:format("  " .. code, cells[code].bucklin or "-", cells[code].fallback))
  end
  print()
end

print "Each cell: the complexity, the algorithm that solved an instance, and its answer.\n"
print_results("Manipulation", { manipulation = true })
print_results("Bribery", { bribery = true })
print_results("Swap and extension bribery", { swap_bribery = true, extension_bribery = true })
