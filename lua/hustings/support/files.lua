-- Loading a file whole, and saving one so that it is never left half written.
local errors = require "hustings.support.errors"
local native = require "hustings.core.files"

local files = {}

---@param path any
function files.check_path(path)
  if errors.typed(path, "a file's path", "string") == "" or path:find "\0" then
    errors.fail("%s is not a file's path", errors.show(path))
  end
end

---@param file file*
---@return string? content
---@return string? fault
local function read_all(file)
  -- Asking for the size at once spares a large file the doubling of a buffer.
  local _, fault = file:read(0)
  if fault then return nil, fault end
  local here = file:seek()
  local size = here and file:seek "end"
  local known = size and file:seek("set", here) and size > here and native.read(file, size - here)
    or ""
  local rest, later_fault = file:read "a"
  return rest and known .. rest, later_fault
end

---@param path string "-" is standard input
---@return string? content
---@return string? fault without the path
function files.load(path)
  files.check_path(path)
  if path == "-" then return read_all(io.stdin) end
  local file <close>, fault = io.open(path, "rb")
  if not file then return nil, fault:match ".*: (.*)" end
  return read_all(file)
end

---Replaces the file in one step, once all of the text is on the disk. On any error the old file
---stays as it was.
---@param path string "-" is standard output
---@param content string
function files.save(path, content)
  files.check_path(path)
  errors.typed(content, "a file's content", "string")
  local streams = { ["-"] = io.stdout, ["/dev/stdout"] = io.stdout, ["/dev/stderr"] = io.stderr }
  local stream, fault = streams[path]
  if stream then
    fault = select(2, stream:write(content)) or select(2, stream:flush())
  else
    fault = native.save(path, content)
  end
  if fault then errors.fail("cannot write %s: %s", path, fault) end
end

---@param path string?
---@return string? # in lower case, without the dot
function files.extension(path)
  return (path or ""):lower():match "%.(%w+)$"
end

return files
