-- Partition: can a list of non-negative integers be split into two halves of equal sum?
-- A certificate lists the indices of one half. As in the paper, the items a_i add up to 2K.
local errors = require "hustings.support.errors"
local instance = require "hustings.reductions.instance"
local parts = require "hustings.reductions.parts"
local rules = require "hustings.elections.rules"

local MOST_TOTAL = 1 << 59 -- an election may weigh eight times as much
local MOST_SUMS = 1 << 24

---@param items integer[]
---@return integer
local function total_of(items)
  local total = 0
  for _, item in ipairs(items) do
    total = total + item
  end
  return total
end

---@param source any
---@return integer[]
local function read(source)
  local items, total = {}, 0
  for i = 1, #errors.list(source, "a Partition source") do
    items[i] = errors.integer(source[i], "item " .. i)
    total = total + items[i]
    if total > MOST_TOTAL then errors.fail "the sum of the items exceeds the limit of 2^59" end
  end
  return items
end

---@param items integer[]
---@param half table
---@return boolean
local function verify(items, half)
  if not parts.is_selection(half, #items) then return false end
  local sum = 0
  for _, index in ipairs(half) do
    sum = sum + items[index]
  end
  return 2 * sum == total_of(items)
end

-- The constructions. Each takes positive items with an even sum, and gives one voter to each item.

---Theorem 3.7. To win on level 2, p needs every manipulator; second place then goes to b or to c,
---and each of them can afford only K.
---@param a integer[] each at least 2
---@param K integer
---@param rule hustings.Rule
---@return hustings.Construction
local function manipulation(a, K, rule)
  return {
    election = rule {
      candidates = { "b", "c", "d", "p" },
      { ranking = { "c", "p", "d", "b" }, weight = 2 * K },
      { ranking = { "c", "d", "p", "b" }, weight = K - 1 },
      { ranking = { "b", "d", "p", "c" }, weight = 3 * K - 1 },
    },
    attack = "manipulation",
    options = { elect = "p", manipulators = a },
    forward = function(half)
      local changes = {}
      for i, weight in ipairs(a) do
        changes[i] = { weight = weight, count = 1, ranking = { "p", "b", "c", "d" } }
      end
      for _, i in ipairs(half) do
        changes[i].ranking = { "p", "c", "b", "d" }
      end
      return changes
    end,
    backward = function(changes)
      local backing_c, half = {}, {} -- by weight, since manipulators have no other identity
      for _, change in ipairs(changes) do
        if change.ranking[1] == "c" or change.ranking[2] == "c" then
          backing_c[change.weight] = (backing_c[change.weight] or 0) + (change.count or 1)
        end
      end
      for i, weight in ipairs(a) do
        if (backing_c[weight] or 0) > 0 then
          half[#half + 1], backing_c[weight] = i, backing_c[weight] - 1
        end
      end
      return half
    end,
  }
end

---@class hustings.Purchase
---@field attack string
---@field goal "elect"|"defeat" for p
---@field candidates string[]
---@field before string[] the ballot of each item's voter
---@field after string[] what it becomes if the item is in the half
---@field others hustings.Vote[]? voters whom the budget cannot buy

---The other proofs all let the briber buy weight a_i at the price a_i. The budget is K, and the
---attack needs a weight of K, so the voters who change are one half.
---@param a integer[]
---@param K integer
---@param rule hustings.Rule
---@param plan hustings.Purchase
---@return hustings.Construction
local function purchase(a, K, rule, plan)
  local votes, price = { candidates = plan.candidates }, {}
  for i, item in ipairs(a) do
    votes[i], price[i] = { ranking = plan.before, weight = item }, item
  end
  for i, vote in ipairs(plan.others or {}) do
    votes[#a + i], price[#a + i] = vote, K + 1
  end
  local e = rule(votes)
  return {
    election = e,
    attack = plan.attack,
    options = { [plan.goal] = "p", price = price, budget = K },
    forward = function(half)
      local changes = {}
      for k, i in ipairs(half) do
        changes[k] = { vote = i, count = 1, ranking = parts.ranking(plan.after) }
      end
      return changes
    end,
    backward = function(changes)
      return parts.changed_votes(e, changes, #a)
    end,
  }
end

---@alias hustings.PartitionProof fun(a: integer[], K: integer, rule): hustings.Construction

---Theorems 4.8 and 4.9. Everyone backs p, and c must draw level.
---@type hustings.PartitionProof
local function defeat_by_bribery(a, K, rule)
  local complete = rule == rules.built_in.bucklin
  return purchase(a, K, rule, {
    attack = "bribery",
    goal = "defeat",
    candidates = { "c", "p" },
    before = complete and { "p", "c" } or { "p" },
    after = complete and { "c", "p" } or { "c" },
  })
end

---Theorem 5.3. With two candidates a swap is a bribe; one more voter breaks the tie for p.
---@type hustings.PartitionProof
local function elect_by_swaps(a, K, rule)
  return purchase(a, K, rule, {
    attack = "swap_bribery",
    goal = "elect",
    candidates = { "c", "p" },
    before = { "c", "p" },
    after = { "p", "c" },
    others = { { ranking = { "p", "c" } } },
  })
end

---Theorem 5.3. A tie is enough.
---@type hustings.PartitionProof
local function defeat_by_swaps(a, K, rule)
  return purchase(a, K, rule, {
    attack = "swap_bribery",
    goal = "defeat",
    candidates = { "c", "p" },
    before = { "p", "c" },
    after = { "c", "p" },
  })
end

---Theorem 5.7. Nobody reaches a majority; b and c have 2K approvals each, and p has K + 1.
---@type hustings.PartitionProof
local function elect_by_extension(a, K, rule)
  return purchase(a, K, rule, {
    attack = "extension_bribery",
    goal = "elect",
    candidates = { "b", "c", "p" },
    before = { "c" },
    after = { "c", "p" },
    others = { { ranking = { "p" }, weight = K + 1 }, { ranking = { "b" }, weight = 2 * K } },
  })
end

---Theorem 5.7. Now p has 2K approvals, and b and c have K each.
---@type hustings.PartitionProof
local function defeat_by_extension(a, K, rule)
  return purchase(a, K, rule, {
    attack = "extension_bribery",
    goal = "defeat",
    candidates = { "b", "c", "p" },
    before = { "p" },
    after = { "p", "c" },
    others = { { ranking = { "c" }, weight = K }, { ranking = { "b" }, weight = K } },
  })
end

---Makes a construction take any source. Zeros are left out, and if nothing else is there, two equal
---items stand in. Doubling every item keeps the answer, and mends an odd sum or too small an item.
---@param problem string
---@param where string
---@param construct hustings.PartitionProof
---@param least integer? the smallest item that the proof allows
---@return hustings.Proof
local function proof(problem, where, construct, least)
  ---@param items integer[]
  ---@param rule hustings.Rule
  ---@return hustings.Construction
  local function build(items, rule)
    local a, origin, doubled = {}, {}, total_of(items) % 2 == 1
    for index, item in ipairs(items) do
      if item > 0 then
        a[#a + 1], origin[#a + 1] = item, index
        doubled = doubled or item < (least or 1)
      end
    end
    for i = 1, doubled and #a or 0 do
      a[i] = 2 * a[i]
    end
    if #a == 0 then a = { 2, 2 } end
    local built = construct(a, total_of(a) // 2, rule)
    return parts.renumbered(built, origin, #origin == 0 and { 1 } or {})
  end
  return { problem = problem, where = where, build = build }
end

-- The source problem by itself.

---The distinct sums up to `most` of the items from `first` to `last`, in ascending order.
---@param items integer[]
---@param first integer
---@param last integer
---@param most integer
---@return integer[]
local function subset_sums(items, first, last, most)
  local sums = { 0 }
  for index = first, last do
    local item, merged, length, without = items[index], {}, 0, 1
    for _, sum in ipairs(sums) do
      local with = sum + item
      if with > most then break end
      while sums[without] and sums[without] <= with do
        length, without = length + 1, without + 1
        merged[length] = sums[without - 1]
      end
      if merged[length] ~= with then
        length = length + 1
        merged[length] = with
      end
    end
    sums = table.move(sums, without, #sums, length + 1, merged)
    if #sums > MOST_SUMS then
      errors.fail "partition.solve: half of the items have more sums than the limit of 2^24"
    end
  end
  return sums
end

---Meets in the middle, then finds the subset behind each of the two sums in the same way.
---@param items integer[]
---@param first integer
---@param last integer
---@param target integer
---@param chosen integer[] gains the indices
---@return integer[]? chosen
local function find_subset(items, first, last, target, chosen)
  if target == 0 then return chosen end
  if first == last then
    chosen[#chosen + 1] = first
    return items[first] == target and chosen or nil
  end
  local middle = (first + last) // 2
  local left = subset_sums(items, first, middle, target)
  local right = subset_sums(items, middle + 1, last, target)
  local j = #right
  for _, sum in ipairs(left) do
    while sum + right[j] > target do
      j = j - 1
    end
    if sum + right[j] == target then
      find_subset(items, first, middle, sum, chosen)
      return find_subset(items, middle + 1, last, right[j], chosen)
    end
  end
end

---@param items integer[]
---@return integer[]?
local function solve(items)
  local total = total_of(items)
  return total % 2 == 0 and find_subset(items, 1, #items, total // 2, {}) or nil
end

---Each item joins the lighter half, and the last one evens them out.
---@param count integer
---@param max integer
---@param rng hustings.Rng
---@return integer[]?
local function sample_yes(count, max, rng)
  local items, gap = {}, 0
  for i = 1, count - 1 do
    items[i] = rng:integer(1, max)
    gap = math.abs(gap - items[i])
  end
  items[count] = gap
  return gap > 0 and rng:shuffle(items) or nil
end

---@param a integer
---@param b integer
---@return integer
local function gcd(a, b)
  return b == 0 and a or gcd(b, a % b)
end

---Numbers with an odd sum below q have no two halves that agree modulo q. Nor have their multiples
---by a unit modulo q, and those look random: the reason for the no is hidden with q and the unit.
---@param count integer
---@param max integer
---@param rng hustings.Rng
---@return integer[]?
local function sample_no(count, max, rng)
  local bound = math.min(max, 1 << 31) -- so that a product of two residues fits
  local q = rng:integer(bound // 4, (bound - 1) // 2) * 2 + 1
  local unit, cuts = rng:integer(1, q), { 0, q - 2 }
  if q < 3 or gcd(unit, q) > 1 then return nil end
  for i = 3, count + 1 do
    cuts[i] = rng:integer(0, q - 2)
  end
  table.sort(cuts)
  local items, largest, divisor = {}, 0, 0
  for i = 1, count do
    local residue = ((cuts[i + 1] - cuts[i]) * unit - 1) % q + 1
    items[i] = residue + q * rng:integer(0, (max - residue) // q)
    largest, divisor = math.max(largest, items[i]), gcd(divisor, items[i])
  end
  local total = total_of(items)
  return total % 2 == 0 and 2 * largest < total and divisor == 1 and items or nil
end

return instance.module {
  name = "partition",
  proofs = {
    proof("bucklin-CCWM", "Theorem 3.7", manipulation, 2),
    proof("bucklin-DWB-$", "Theorem 4.8", defeat_by_bribery),
    proof("fallback-DWB-$", "Theorem 4.9", defeat_by_bribery),
    proof("bucklin-CWSB", "Theorem 5.3", elect_by_swaps),
    proof("bucklin-DWSB", "Theorem 5.3", defeat_by_swaps),
    proof("fallback-CWSB", "Theorem 5.3", elect_by_swaps),
    proof("fallback-DWSB", "Theorem 5.3", defeat_by_swaps),
    proof("fallback-CWEB", "Theorem 5.7", elect_by_extension),
    proof("fallback-DWEB", "Theorem 5.7", defeat_by_extension),
  },
  read = read,
  solve = solve,
  verify = verify,
  random_options = { "items", "max" },
  sampler = function(options, answer, rng)
    local count = parts.size(options.items or 10, "items", 2, 1000000)
    local max = errors.integer(options.max or 1000, "max", 1)
    if max > MOST_TOTAL // count then errors.fail "items times max exceeds the limit of 2^59" end
    return function()
      return (answer and sample_yes or sample_no)(count, max, rng)
    end
  end,
}
