-- Runs a shell command on a pseudo-terminal, by way of script(1), and talks to it.
local support = require "spec.support"

local PATIENCE = 20 -- seconds; only a failing spec waits so long

-- Each step is `{ awaited, typed }`: once the output since the last step has the pattern, the text
-- is typed. Returns all the output and the exit status.
return function(command, steps, environment)
  local folder <close> = support.folder()
  local path = support.write(folder.path .. "/screen", "")
  local line = 'env -u NO_COLOR SHELL=/bin/sh TERM=xterm HOME=%s PATH=%s:"$PATH" %s timeout %d '
    .. "script -qfec %s /dev/null >%s"
  local programs = support.quote(support.host:match "^(.*)/")
  local keyboard <close> = assert(
    io.popen(
      line:format(
        folder.path,
        programs,
        environment or "",
        PATIENCE,
        support.quote("exec " .. command),
        path
      ),
      "w"
    )
  )
  local seen, deadline = 0, os.time() + PATIENCE
  for _, step in ipairs(steps or {}) do
    repeat
      assert(os.time() < deadline, ("expected %q in:\n%s"):format(step[1], support.read(path)))
      os.execute "sleep 0.02"
      local _, last = support.read(path):find(step[1], seen + 1)
      seen = last or seen
    until last
    keyboard:write(step[2]):flush()
  end
  local _, _, status = keyboard:close()
  return support.read(path), status
end
