/* What Lua cannot ask of a terminal by itself. */
#include "bind/bind.h"
#include "bind/module.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* terminal.columns(file): the width of the terminal behind the file, or nil if there is none. */
static int columns(lua_State *L) {
  const luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
  struct winsize size = {0};
  if (!stream->closef || !isatty(fileno(stream->f))) return lua_pushnil(L), 1;
  ioctl(fileno(stream->f), TIOCGWINSZ, &size);
  lua_pushinteger(L, size.ws_col ? size.ws_col : 80);
  return 1;
}

int luaopen_hustings_terminal(lua_State *L) {
  lua_newtable(L);
  luaL_setfuncs(L, FUNCTIONS({"columns", columns}), 0);
  return 1;
}
