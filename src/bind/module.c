#include "bind/module.h"

#include "bind/bind.h"

static const luaL_Reg c_modules[] = {
    {"hustings.core", luaopen_hustings_core},
    {"hustings.core.files", luaopen_hustings_files},
    {"hustings.core.random", luaopen_hustings_random},
    {"hustings.core.process", luaopen_hustings_process},
    {"hustings.core.terminal", luaopen_hustings_terminal},
    {NULL, NULL},
};

int luaopen_hustings_core(lua_State *L) {
  lua_newtable(L);
  open_support(L);
  open_ballots(L);
  open_election(L);
  open_witness(L);
  open_rounds(L);
  open_attacks(L);
  open_problem(L);
  return 1;
}

static int load_embedded(lua_State *L) {
  const Embedded *module = lua_touserdata(L, lua_upvalueindex(1));
  const char *chunk = lua_pushfstring(L, "=%s", module->name);
  if (luaL_loadbufferx(L, (const char *)module->source, module->size, chunk, "t") != LUA_OK)
    return lua_error(L);
  lua_pushstring(L, module->name);
  lua_call(L, 1, 1);
  return 1;
}

void preload_embedded(lua_State *L, const Embedded *modules) {
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
  for (; modules->name; modules++) {
    lua_pushlightuserdata(L, (void *)modules);
    lua_pushcclosure(L, load_embedded, 1);
    lua_setfield(L, -2, modules->name);
  }
  lua_pop(L, 1);
}

void preload_hustings(lua_State *L) {
  preload_embedded(L, own_modules);
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
  luaL_setfuncs(L, c_modules, 0);
  lua_pop(L, 1);
}

/* Stock Lua enters here for `hustings`, and for each of its parts through the aliases that
 * scripts/embed.lua generates. */
int luaopen_hustings(lua_State *L) {
  preload_hustings(L);
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
  lua_getfield(L, -1, luaL_checkstring(L, 1));
  lua_call(L, 0, 1);
  return 1;
}
