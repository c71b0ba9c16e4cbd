/* The rounds of a rule by points, for one number of candidates. */
#include "bind/bind.h"

#define ROUNDS "hustings.rounds"

static bool implies(const Round *round, const Round *next) {
  for (uint32_t i = 0; i < round->places; i++)
    if (i >= next->places || round->points[i] > next->points[i]) return false;
  return (wide)round->numerator * next->denominator >= (wide)next->numerator * round->denominator;
}

/* core.rounds(list, candidates): each round is { points, quota }, and the last needs no quota. */
static int new_rounds(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  uint32_t candidates = (uint32_t)check_range(L, 2, 1, CANDIDATE_LIMIT),
           count = (uint32_t)MIN(lua_rawlen(L, 1), CANDIDATE_LIMIT);
  luaL_argcheck(L, count > 0, 1, "there are no rounds");
  Rounds *rounds = lua_newuserdatauv(
      L, sizeof *rounds + count * (sizeof(Round) + candidates * sizeof(int64_t)), 0);
  *rounds = (Rounds){count, 1};
  int64_t *points = (int64_t *)(rounds->items + count);
  for (uint32_t i = 0; i < count; i++, points += candidates) {
    Round *round = &rounds->items[i];
    *round = (Round){points, 0, 0, 1, false};
    lua_rawgeti(L, 1, i + 1);
    lua_getfield(L, -1, "points");
    while (round->places < candidates) {
      int64_t most = round->places ? points[round->places - 1] : NUMBER_LIMIT - 1;
      int64_t next = item_range(L, -1, round->places, 0, most, 0);
      if (next == 0) break;
      points[round->places++] = next;
      rounds->most_points = MAX(rounds->most_points, next);
    }
    if (i + 1 < count) {
      lua_getfield(L, -2, "quota");
      round->numerator = item_range(L, -1, 0, 0, NUMBER_LIMIT / 4, REQUIRED);
      round->denominator = item_range(L, -1, 1, 1, INT32_MAX, REQUIRED);
      lua_pop(L, 1);
    }
    lua_pop(L, 2);
    if (i > 0 && i + 1 < count) round[-1].implies_next = implies(round - 1, round);
  }
  luaL_setmetatable(L, ROUNDS);
  return 1;
}

const Rounds *check_rounds(lua_State *L, int index, uint32_t candidates, wide total_weight) {
  const Rounds *rounds = luaL_checkudata(L, index, ROUNDS);
  for (uint32_t i = 0; i < rounds->count; i++)
    if (rounds->items[i].places > candidates) raise_error(L, "the rounds are for more candidates");
  if (total_weight * rounds->most_points > NUMBER_LIMIT)
    raise_error(L,
                "the total weight times the largest points, %I, exceeds the limit of 2^62; "
                "divide the points or the weights by a common factor",
                (lua_Integer)rounds->most_points);
  return rounds;
}

void open_rounds(lua_State *L) {
  register_type(L, ROUNDS, NULL);
  luaL_setfuncs(L, FUNCTIONS({"rounds", new_rounds}), 0);
}
