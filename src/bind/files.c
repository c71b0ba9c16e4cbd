/* What reading and saving files needs from C. */
#include "base/save.h"
#include "bind/bind.h"
#include "bind/module.h"
#include "core/scan.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

/* Lua gets a turn after this many lines, so that Ctrl-C is noticed. */
#define LINES_AT_ONCE (1 << 16)

/* files.read(file, size): up to that many bytes, like file:read(size). */
static int read_bytes(lua_State *L) {
  const luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
  size_t size = (size_t)check_range(L, 2, 0, NUMBER_LIMIT);
  luaL_Buffer buffer;
  char *bytes = luaL_buffinitsize(L, &buffer, size);
  luaL_argcheck(L, stream->closef, 1, "the file is closed");
  prefer_large_pages(bytes, size);
  luaL_pushresultsize(&buffer, fread(bytes, 1, size, stream->f));
  return 1;
}

/* files.save(path, text): nothing, or why it failed. */
static int save(lua_State *L) {
  size_t size = 0;
  const char *path = luaL_checkstring(L, 1), *text = luaL_checklstring(L, 2, &size);
  int fault = save_file(path, text, size);
  return fault ? (lua_pushstring(L, strerror(fault)), 1) : 0;
}

/* files.decode(bytes, encoding): as much as is valid, in UTF-8, and whether that is all of it.
 * Nothing if the encoding is unknown. */
static int decode(lua_State *L) {
  size_t size = 0;
  char *bytes = (char *)luaL_checklstring(L, 1, &size);
  const char *encoding = luaL_checkstring(L, 2);
  size_t room = 4 * size + 4;
  luaL_Buffer buffer;
  char *start = luaL_buffinitsize(L, &buffer, room), *end = start;
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1) return errno == EINVAL ? 0 : luaL_error(L, "not enough memory");
  iconv(converter, &bytes, &size, &end, &room);
  iconv(converter, NULL, NULL, &end, &room);
  iconv_close(converter);
  luaL_pushresultsize(&buffer, (size_t)(end - start));
  lua_pushboolean(L, size == 0);
  return 2;
}

/* files.survey(text): a table with the fields of a Survey. */
static int survey(lua_State *L) {
  size_t size = 0;
  const char *text = luaL_checklstring(L, 1, &size);
  Survey found = survey_text(text, size);
  lua_createtable(L, 0, 5);
  set_integer(L, "newlines", (int64_t)found.newlines);
  set_integer(L, "commas", (int64_t)found.commas);
  set_integer(L, "nulls", (int64_t)found.nulls);
  set_integer(L, "lone_returns", (int64_t)found.lone_returns);
  set_integer(L, "ascii_from", (int64_t)found.ascii_from);
  return 1;
}

/* files.add_orders(ballots, text, position, separator, first_id, candidates): the position after
 * the plain lines that it added, and their number. */
static int add_orders(lua_State *L) {
  size_t size = 0;
  const char *text = luaL_checklstring(L, 2, &size);
  OrderScan scan = {.at = text + check_range(L, 3, 1, (int64_t)size + 1) - 1,
                    .separator = *luaL_checkstring(L, 4),
                    .first_id = (uint32_t)check_range(L, 5, 0, 1),
                    .candidates = (uint32_t)check_range(L, 6, 1, CANDIDATE_LIMIT)};
  luaL_argcheck(L, scan.separator != '\0', 4, "no separator");
  BallotStore *store = check_growing(L, 1, 0, 0, scan.candidates);
  if (store->stamp == 0)
    prefer_large_pages(store->ballots.entries, store->ballots.entry_capacity * sizeof(Candidate));
  scan.seen = store->seen;
  scan.stamp = store->stamp;
  size_t added = scan_orders(&scan, &store->ballots, LINES_AT_ONCE);
  store->stamp = scan.stamp;
  store->candidates = MAX(store->candidates, scan.candidates);
  lua_pushinteger(L, scan.at - text + 1);
  lua_pushinteger(L, (lua_Integer)added);
  return 2;
}

int luaopen_hustings_files(lua_State *L) {
  lua_newtable(L);
  luaL_setfuncs(L,
                FUNCTIONS({"read", read_bytes}, {"save", save}, {"decode", decode},
                          {"survey", survey}, {"add_orders", add_orders}),
                0);
  return 1;
}
