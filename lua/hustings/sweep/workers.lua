-- Runs trials in forked workers. A worker is sent a row's number, and answers with the row as a
-- line of JSON.
local process = require "hustings.core.process"
local row_formats = require "hustings.sweep.row_formats"
local sorted_keys = require "hustings.support.sorted_keys"
local terminal = require "hustings.core.terminal"

local workers = {}

local MILLISECONDS_BETWEEN_TICKS = 200

---@param experiment hustings.Experiment
---@param channel userdata
local function serve(experiment, channel)
  -- The sweep's bar has the terminal, so solvers are not to draw their progress on it.
  function terminal.columns() end
  for request in channel.receive, channel do
    local row = experiment:run(tonumber(request))
    io.stdout:flush()
    channel:send(row_formats.jsonl.line(sorted_keys(row), row))
  end
end

---@class hustings.Job
---@field number integer of the row
---@field answer string[] as much as has come
---@field repeated boolean? whether the trial has already lost a worker

---@class hustings.Crew
---@field experiment hustings.Experiment
---@field jobs table<userdata, hustings.Job> by the worker's channel
local Crew = {}
Crew.__index = Crew

---@param number integer
---@param channel userdata? of an idle worker; else a new one is started
---@return hustings.Job
function Crew:assign(number, channel)
  channel = channel or process.spawn(function(own)
    serve(self.experiment, own)
  end)
  self.jobs[channel] = { number = number, answer = {} }
  channel:send(tostring(number))
  return self.jobs[channel]
end

---Reads from a worker that has something to say.
---@param channel userdata
---@return hustings.Row? row if its trial is over
---@return userdata? channel if the worker can take another
function Crew:collect(channel)
  local job, chunk = self.jobs[channel], channel:receive()
  job.answer[#job.answer + 1] = chunk
  if chunk and chunk:sub(-1) ~= "\n" then return nil end
  self.jobs[channel] = nil
  if chunk then return row_formats.jsonl.reader(table.concat(job.answer))(1), channel end
  local ending = channel:close()
  if job.repeated then
    return self.experiment:failed_row(job.number, "the worker ended with " .. ending)
  end
  -- A scheduler that ends a job may reach a worker first, which is not the trial's fault.
  self:assign(job.number).repeated = true
end

function Crew:__close()
  for channel in pairs(self.jobs) do
    channel:close()
  end
end

---@param experiment hustings.Experiment
---@param numbers integer[] the rows to run
---@param size integer how many at once
---@param deliver fun(row: hustings.Row)
---@param tick fun() called often, even while no row comes
function workers.run(experiment, numbers, size, deliver, tick)
  local crew <close> = setmetatable({ experiment = experiment, jobs = {} }, Crew)
  local started = math.min(size, #numbers)
  for i = 1, started do
    crew:assign(numbers[i])
  end
  while next(crew.jobs) do
    local busy = {}
    for channel in pairs(crew.jobs) do
      busy[#busy + 1] = channel
    end
    for _, channel in ipairs(process.wait(busy, MILLISECONDS_BETWEEN_TICKS)) do
      local row, idle = crew:collect(channel)
      if row and started < #numbers then
        started = started + 1
        crew:assign(numbers[started], idle)
      elseif idle then
        idle:close()
      end
      if row then deliver(row) end
    end
    tick()
  end
end

return workers
