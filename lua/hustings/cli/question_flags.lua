-- The flags that put a question to a solver.
local ballot_files = require "hustings.cli.ballot_files"
local definitions = require "hustings.attacks.definitions"
local errors = require "hustings.support.errors"
local flags = require "hustings.cli.flags"
local sorted_keys = require "hustings.support.sorted_keys"
local text = require "hustings.support.text"

local question_flags = {}

---@class hustings.OwnFlag
---@field flag string
---@field option string what it sets, of the options that only some attacks take
---@field lacking string what the other attacks have none of
---@field needed string? what its value says, if it must be given

---@type hustings.OwnFlag[]
local OWN_FLAGS = {
  { flag = "--price", option = "price", lacking = "prices" },
  { flag = "--prices", option = "price", lacking = "prices" },
  { flag = "--manipulators", option = "manipulators", lacking = "manipulators" },
  { flag = "--manipulator-weights", option = "manipulators", lacking = "manipulators" },
  { flag = "--pool", option = "pool", lacking = "pool", needed = "a file of those who may join" },
  { flag = "--spoilers", option = "spoilers", lacking = "spoilers", needed = "who may enter" },
  {
    flag = "--part-ties",
    option = "ties",
    lacking = "parts",
    needed = "eliminate lets only a part's sole winner go on, and promote every winner",
  },
  { flag = "--runoff", option = "runoff", lacking = "run-off" },
}

---@param attack hustings.Attack
---@param own hustings.OwnFlag
---@return boolean
local function takes(attack, own)
  for _, option in ipairs(definitions.own_options(attack)) do
    if option == own.option then return true end
  end
  return false
end

---@return string # a line of help for each kind of attack
function question_flags.kinds()
  local lines = { "Kinds of attack ('swap' is short for swap_bribery, and so on):" }
  for i, attack in ipairs(definitions.attacks) do
    lines[i + 1] = ("   %-22s%s"):format(attack.name, attack.summary)
    for _, own in ipairs(OWN_FLAGS) do
      if own.needed and takes(attack, own) then
        lines[i + 1] = ("%s (%s)"):format(lines[i + 1], own.flag)
      end
    end
  end
  return table.concat(lines, "\n")
end

---A converter for argparse.
---@param word string
---@return string?, string?
function question_flags.kind(word)
  local names, wanted = {}, word:gsub("-", "_")
  if definitions.named[wanted] then return wanted end
  for i, attack in ipairs(definitions.attacks) do
    -- A name's first word stands for it, but in control it does not say who is picked.
    if not attack.picks and attack.name:match "^[^_]*" == wanted then return attack.name end
    names[i] = attack.name
  end
  return nil, ("'%s' is no kind of attack; there are %s"):format(word, text.list(names, #names))
end

---A converter for argparse, which also takes an algorithm's name as an answer shows it.
---@param word string
---@return string?, string?
local function method(word)
  if definitions.is_algorithm(word) then return word end
  return flags.one_of(definitions.method_names)(word)
end

---@param command table
function question_flags.configure_search(command)
  flags.value(
    command,
    "--time-limit",
    "SECONDS",
    "Stop a search then, with the best found.",
    flags.seconds
  )
  flags.value(command, "--method", definitions.method_names, "The algorithm", method)
end

---A converter for argparse.
---@param word string
---@return (integer[]|table<string, number>)?, string?
local function prices_of(word)
  if not word:find "=" then return flags.list_of(flags.integer)(word) end
  local prices = {}
  -- A name may hold commas, so only a comma after a price ends an entry.
  local rest = (word .. ","):gsub("%s*(.-)%s*=%s*(%w+)%s*,", function(name, price)
    if prices[name] then return nil end
    prices[name] = price:lower() == "inf" and math.huge or flags.integer(price)
    return prices[name] and ""
  end)
  if rest == "" then return prices end
  return nil, ("expected NAME=N once for each name, not '%s'"):format(rest:sub(1, -2))
end

---@param command table
---@param name string
---@param help string
---@return table option
local function names_flag(command, name, help)
  return command:option(name, help):argname("NAME,..."):count "*"
end

---@param command table
function question_flags.configure(command)
  command:mutex(
    flags.value(
      command,
      "--price",
      "N[,N...]",
      "The price of each voter, swap, position or candidate: for all votes, or for each. "
        .. "Candidates go by name: Ash=2,Elm=inf.",
      prices_of
    ),
    flags.value(
      command,
      "--prices",
      "FILE",
      "A number for each vote, or JSON nested as a script's price is; inf or null forbids."
    )
  )
  command:mutex(
    flags.value(command, "--winner-model", { "unique", "nonunique" }, "Whether ties lose or win"),
    names_flag(command, "--tie-break", "All candidates; a tie goes to the one listed first.")
  )
  question_flags.configure_search(command)
  command:group("The question", table.unpack(command._options, 2)) -- all so far, but --help
  command:group(
    "Control",
    flags.value(command, "--pool", "FILE", "The ballots of the voters who may be added."),
    names_flag(command, "--spoilers", "The candidates who stand only if they are added."),
    flags.value(command, "--part-ties", { "eliminate", "promote" }, "What a tie in a part does"),
    command:flag("--runoff", "Hold an election in the second part of the candidates too.")
  )
end

---@param args table
---@param attack hustings.Attack
local function check_flags(args, attack)
  for _, own in ipairs(OWN_FLAGS) do
    local value = args[own.flag:sub(3):gsub("-", "_")]
    local given = value and (type(value) ~= "table" or next(value))
    if given and not takes(attack, own) then
      errors.fail("%s has no %s, so it takes no %s", attack.name, own.lacking, own.flag)
    elseif not given and own.needed and takes(attack, own) then
      errors.fail("%s needs %s: %s", attack.name, own.flag, own.needed)
    end
  end
  local piped = {}
  for _, input in ipairs { { "file", "ballots" }, { "pool", "pool" }, { "prices", "prices" } } do
    piped[#piped + 1] = args[input[1]] == "-" and input[2] or nil
  end
  if piped[2] then
    errors.fail("the %s and the %s cannot both come from standard input", piped[1], piped[2])
  end
end

---@param e hustings.Election
---@param words string[] each a whole name, or parts of names with commas between them
---@return string[]?
local function read_names(e, words)
  local names, is_name = {}, require("hustings.elections").details(e).numbers
  for _, word in ipairs(words) do
    for _, part in ipairs(is_name[word] and { word } or flags.list_of(tostring)(word)) do
      names[#names + 1] = ballot_files.candidate(e, part)
    end
  end
  return names[1] and names
end

---@param given table
---@param e hustings.Election
---@param source string
---@return table<string, number>
local function by_whole_names(given, e, source)
  local prices = {}
  for _, part in ipairs(sorted_keys(given)) do
    if type(part) ~= "string" then
      errors.fail('%s: candidates are priced by name, as in --price Ash=2 or {"Ash": 2}', source)
    end
    local name = ballot_files.candidate(e, part)
    if prices[name] then errors.fail("%s has two prices for %s", source, errors.show(name)) end
    prices[name] = given[part]
  end
  return prices
end

---@param args table
---@param attack hustings.Attack
---@param e hustings.Election whose votes or candidates have the prices
---@return table|integer|nil
local function read_prices(args, attack, e)
  local prices, source = args.price, args.prices or "--price"
  local by_name = definitions.picks_candidates(attack)
  if args.prices then
    local data = require "hustings.cli.data"
    prices = data.prices(data.read(args.prices), by_name and 0 or attack.shows_swaps and 1 or 2)
  elseif not prices or #prices == 1 then
    return prices and prices[1]
  end
  if by_name then return by_whole_names(prices, e, source) end
  for vote in pairs(prices) do
    if type(vote) == "string" then errors.fail("%s prices votes, not candidates", attack.name) end
    -- A list by voter, where votes have counts, would otherwise give a wrong answer in silence.
    if vote < 1 or vote > #e then
      errors.fail(
        "%s has a price for vote %d, but the %s has %s; a vote is one line of ballots",
        source,
        math.max(vote, vote > 0 and #prices or vote),
        args.pool and "pool" or "election",
        text.count(#e, "vote")
      )
    end
  end
  return prices
end

---Reads the ballots, and any pool and prices.
---@param args table with the attack's name as `kind`
---@return hustings.Election
---@return hustings.Options # without a goal
function question_flags.read(args)
  local attack = definitions.named[args.kind]
  check_flags(args, attack)
  local e = ballot_files.read(args)
  local options = flags.pick(args, "winner_model time_limit method runoff")
  options.pool = args.pool
    and ballot_files.read(setmetatable({ file = args.pool }, { __index = args }))
  options.ties = args.part_ties
  options.tie_break, options.spoilers = read_names(e, args.tie_break), read_names(e, args.spoilers)
  options.price = read_prices(args, attack, options.pool or e)
  return e, options
end

return question_flags
