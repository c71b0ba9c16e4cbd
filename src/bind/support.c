/* Errors, memory and argument checks for the other bindings. */
#include "bind/bind.h"

#include "base/watch.h"

#include <string.h>

#define SCRATCH "hustings.scratch"
#define OWN_SOURCE "=hustings"

/* Prefixes the message on top with the first line on the call stack that is the user's. */
static _Noreturn void raise_message(lua_State *L) {
  lua_Debug frame;
  for (int level = 0; lua_getstack(L, level, &frame); level++) {
    lua_getinfo(L, "Sl", &frame);
    if (frame.currentline <= 0 || strncmp(frame.source, OWN_SOURCE, strlen(OWN_SOURCE)) == 0)
      continue;
    lua_pushfstring(L, "%s:%d: ", frame.short_src, frame.currentline);
    lua_insert(L, -2);
    lua_concat(L, 2);
    break;
  }
  lua_error(L);
  __builtin_unreachable();
}

void raise_error(lua_State *L, const char *format, ...) {
  va_list arguments;
  luaL_checkstack(L, 3, NULL);
  va_start(arguments, format);
  lua_pushvfstring(L, format, arguments);
  va_end(arguments);
  raise_message(L);
}

static int raise_from_lua(lua_State *L) {
  luaL_checkstring(L, 1);
  lua_settop(L, 1);
  raise_message(L);
}

static int do_nothing(lua_State *L) { return (void)L, 0; }

/* Ctrl-C sets a hook on the main thread alone, which fires at the next call. */
void heed_interrupt(lua_State *L) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
  lua_State *main_thread = lua_tothread(L, -1);
  lua_pop(L, 1);
  if (lua_gethookcount(main_thread) != 1) return;
  lua_sethook(L, lua_gethook(main_thread), lua_gethookmask(main_thread), 1);
  lua_pushcfunction(L, do_nothing);
  lua_call(L, 0, 0);
}

typedef struct {
  Host host;
  Pool pool;
  lua_State *L;
} Scratch;

static void scratch_fail(const Host *host, const char *message) {
  raise_error(((const Scratch *)host)->L, "%s", message);
}

static int scratch_close(lua_State *L) {
  pool_clear(&((Scratch *)luaL_checkudata(L, 1, SCRATCH))->pool);
  return 0;
}

Pool *push_scratch(lua_State *L) {
  Scratch *scratch = lua_newuserdatauv(L, sizeof *scratch, 0);
  *scratch = (Scratch){.host.fail = scratch_fail, .pool.host = &scratch->host, .L = L};
  scratch->host.resize = lua_getallocf(L, &scratch->host.allocator);
  luaL_setmetatable(L, SCRATCH);
  lua_toclose(L, -1);
  return &scratch->pool;
}

void *attach_memory(lua_State *L, int owner, int slot, size_t bytes) {
  owner = lua_absindex(L, owner);
  void *memory = lua_newuserdatauv(L, bytes, 0);
  prefer_large_pages(memory, bytes);
  lua_setiuservalue(L, owner, slot);
  return memory;
}

void register_type(lua_State *L, const char *type, const luaL_Reg *methods) {
  luaL_newmetatable(L, type);
  if (methods) luaL_setfuncs(L, methods, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
}

void share_type(lua_State *L, const char *type, const char *field) {
  luaL_newmetatable(L, type);
  lua_setfield(L, -2, field);
}

void set_integer(lua_State *L, const char *field, int64_t value) {
  lua_pushinteger(L, value);
  lua_setfield(L, -2, field);
}

void set_flag(lua_State *L, const char *field, bool value) {
  lua_pushboolean(L, value);
  lua_setfield(L, -2, field);
}

void set_text(lua_State *L, const char *field, const char *text) {
  lua_pushstring(L, text);
  lua_setfield(L, -2, field);
}

int64_t check_range(lua_State *L, int index, int64_t low, int64_t high) {
  int is_integer = 0;
  lua_Integer value = lua_tointegerx(L, index, &is_integer);
  if (!is_integer || value < low || value > high)
    raise_error(L, "expected an integer from %I to %I", (lua_Integer)low, (lua_Integer)high);
  return value;
}

int64_t field_range(lua_State *L, int table, const char *field, int64_t low, int64_t high) {
  lua_getfield(L, table, field);
  int64_t value = check_range(L, -1, low, high);
  lua_pop(L, 1);
  return value;
}

int64_t item_range(lua_State *L, int list, size_t item, int64_t low, int64_t high,
                   int64_t missing) {
  bool given = lua_geti(L, list, (lua_Integer)item + 1) != LUA_TNIL;
  int64_t value = given || missing == REQUIRED ? check_range(L, -1, low, high) : missing;
  lua_pop(L, 1);
  return value;
}

bool field_flag(lua_State *L, int table, const char *field) {
  lua_getfield(L, table, field);
  bool flag = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return flag;
}

static int now(lua_State *L) {
  lua_pushnumber(L, watch_now());
  return 1;
}

void open_support(lua_State *L) {
  /* __gc is for a coroutine that dies in a call and is never closed. */
  register_type(L, SCRATCH, FUNCTIONS({"__close", scratch_close}, {"__gc", scratch_close}));
  luaL_setfuncs(L, FUNCTIONS({"raise", raise_from_lua}, {"now", now}), 0);
  set_integer(L, "number_limit", NUMBER_LIMIT);
  set_integer(L, "candidate_limit", CANDIDATE_LIMIT);
  set_integer(L, "vote_limit", VOTE_LIMIT);
}
