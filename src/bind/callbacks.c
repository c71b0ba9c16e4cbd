/* How the core asks a rule that Lua defines. */
#include "bind/problem.h"

static lua_State *push_callback(const Problem *problem, const char *name) {
  lua_State *L = problem->script;
  luaL_checkstack(L, 8, NULL);
  lua_getiuservalue(L, 1, QUESTION_SLOT);
  lua_getfield(L, -1, name);
  lua_remove(L, -2);
  return L;
}

static int64_t call_threshold(const Problem *problem, int64_t total_weight) {
  lua_State *L = push_callback(problem, "threshold");
  lua_pushinteger(L, total_weight);
  lua_call(L, 1, 1);
  int64_t majority = check_range(L, -1, 1, TOO_COSTLY);
  lua_pop(L, 1);
  return majority;
}

/* The question keeps the answer alive, under the number of candidates. */
static const Rounds *call_rounds(const Problem *problem, uint32_t candidates) {
  lua_State *L = push_callback(problem, "rounds");
  lua_getiuservalue(L, 1, QUESTION_SLOT);
  if (lua_rawgeti(L, -1, candidates) == LUA_TNIL) {
    lua_copy(L, -3, -1);
    lua_pushinteger(L, candidates);
    lua_call(L, 1, 1);
  }
  const Rounds *rounds = check_rounds(L, -1, candidates, problem->election.ballots->total_weight);
  lua_rawseti(L, -2, candidates);
  lua_pop(L, 2);
  return rounds;
}

void push_numbers(lua_State *L, const bool *marked, uint32_t candidates) {
  lua_newtable(L);
  for (Candidate c = 0, count = 0; c < candidates; c++) {
    if (!marked[c]) continue;
    lua_pushinteger(L, c + 1);
    lua_rawseti(L, -2, ++count);
  }
}

static void call_winners(const Problem *problem, const Changes *changes, const bool *stands,
                         bool *wins) {
  lua_State *L = push_callback(problem, "winners");
  lua_getiuservalue(L, 1, OFFERED_SLOT);
  push_witness(L, -1, changes);
  lua_remove(L, -2);
  if (stands) push_numbers(L, stands, problem->election.candidates);
  lua_call(L, stands ? 2 : 1, 1);
  for (size_t i = 0, c; (c = (size_t)item_range(L, -1, i, 1, problem->election.candidates, 0)); i++)
    wins[c - 1] = true;
  lua_pop(L, 1);
}

void set_callbacks(lua_State *L, int question, Problem *problem) {
  problem->threshold = field_flag(L, question, "threshold") ? call_threshold : NULL;
  problem->rounds_among = call_rounds;
  problem->winners = field_flag(L, question, "winners") ? call_winners : NULL;
}
