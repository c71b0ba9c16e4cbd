/* A problem with its prices read: ready to be solved, or to have an attack checked against it. */
#include "bind/bind.h"

#include "core/checker.h"
#include "solve/solve.h"

#include <math.h>

#define PROBLEM "hustings.problem"

enum { ELECTION_SLOT = PRICE_SLOTS + 1, QUESTION_SLOT, COALITION_SLOT };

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

static void call_winners(const Problem *problem, const Changes *changes, bool *wins) {
  lua_State *L = push_callback(problem, "winners");
  Pool *pool = pool_child(changes->pool);
  Changes sorted = {.pool = pool};
  changes_assign(&sorted, changes);
  lua_getiuservalue(L, 1, ELECTION_SLOT);
  push_witness(L, -1, &sorted);
  lua_remove(L, -2);
  pool_release(changes->pool, pool);
  lua_call(L, 1, 1);
  for (lua_Integer i = 1; lua_geti(L, -1, i) != LUA_TNIL; i++) {
    wins[check_range(L, -1, 1, problem->election.candidates) - 1] = true;
    lua_pop(L, 1);
  }
  lua_pop(L, 2);
}

/* The problem at index 1, where the callbacks expect it, with its way back to this thread. */
static Problem begin_call(lua_State *L) {
  Problem problem = *(Problem *)luaL_checkudata(L, 1, PROBLEM);
  problem.script = L;
  return problem;
}

static bool push_field(lua_State *L, const char *field) {
  return lua_getfield(L, 2, field) != LUA_TNIL;
}

static void read_coalition(lua_State *L, int list, int owner, Problem *problem) {
  luaL_checktype(L, list, LUA_TTABLE);
  problem->blocs = lua_rawlen(L, list);
  Bloc *blocs =
      attach_memory(L, owner, COALITION_SLOT, MIN(problem->blocs, VOTE_LIMIT) * sizeof *blocs);
  wide total = problem->election.ballots->total_weight, voters = problem->election.ballots->voters;
  for (size_t i = 0; i < problem->blocs; i++) {
    lua_rawgeti(L, list, (lua_Integer)i + 1);
    blocs[i].count = field_range(L, -1, "count", 1, NUMBER_LIMIT);
    blocs[i].weight = field_range(L, -1, "weight", 0, i ? blocs[i - 1].weight - 1 : NUMBER_LIMIT);
    lua_pop(L, 1);
    if ((total += (wide)blocs[i].count * blocs[i].weight) > NUMBER_LIMIT ||
        (voters += blocs[i].count) > NUMBER_LIMIT)
      raise_error(
          L, "with the manipulators, the election exceeds the limit of 2^62 in weight or voters");
  }
  problem->coalition = blocs;
}

/* core.problem(election, question): the problem, and whether its prices were read in time. */
static int new_problem(lua_State *L) {
  static const char *const attacks[] = {
      "manipulation",      "bribery",         "swap_bribery", "shift_bribery",
      "extension_bribery", "support_bribery", "moves",        NULL};
  enum { OWNER = 3, FIELD };
  const Election *election = check_tallied(L, 1);
  luaL_checktype(L, 2, LUA_TTABLE);
  lua_settop(L, 2);
  Problem *problem = lua_newuserdatauv(L, sizeof *problem, COALITION_SLOT);
  *problem =
      (Problem){.election = *election,
                .target = (Candidate)field_range(L, 2, "target", 1, election->candidates) - 1,
                .elect = field_flag(L, 2, "elect"),
                .unique = field_flag(L, 2, "unique"),
                .threshold = field_flag(L, 2, "threshold") ? call_threshold : NULL,
                .winners = field_flag(L, 2, "winners") ? call_winners : NULL,
                .has_budget = field_flag(L, 2, "budget")};
  if (problem->has_budget) problem->budget = field_range(L, 2, "budget", 0, NUMBER_LIMIT);
  push_field(L, "kind");
  problem->attack = (Attack)luaL_checkoption(L, FIELD, NULL, attacks);
  double deadline = push_field(L, "deadline") ? lua_tonumber(L, -1) : HUGE_VAL;
  lua_settop(L, OWNER);
  bool in_time = true;
  bool given = push_field(L, problem->attack == MANIPULATION   ? "coalition"
                             : problem->attack == LISTED_MOVES ? "moves"
                                                               : "price");
  problem->has_coalition = given && problem->attack == MANIPULATION;
  if (problem->has_coalition)
    read_coalition(L, FIELD, OWNER, problem);
  else if (problem->attack == LISTED_MOVES)
    read_moves(L, FIELD, OWNER, problem);
  else
    in_time = read_prices(L, FIELD, 1, OWNER, problem, deadline);
  lua_settop(L, OWNER);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, OWNER, ELECTION_SLOT);
  lua_pushvalue(L, 2);
  lua_setiuservalue(L, OWNER, QUESTION_SLOT);
  luaL_setmetatable(L, PROBLEM);
  lua_pushboolean(L, in_time);
  return 2;
}

/* problem:traits(): weighted, priced, equal_weights, equal_prices. */
static int traits(lua_State *L) {
  Traits found = problem_traits(luaL_checkudata(L, 1, PROBLEM));
  lua_pushboolean(L, found.weighted);
  lua_pushboolean(L, found.priced);
  lua_pushboolean(L, found.equal_weights);
  lua_pushboolean(L, found.equal_prices);
  return 4;
}

/* A cost or bound; math.huge stands for any that is past the limit. */
static void push_cost(lua_State *L, wide cost) {
  if (cost > TOO_COSTLY)
    lua_pushnumber(L, HUGE_VAL);
  else
    lua_pushinteger(L, (lua_Integer)cost);
}

/* problem:least_price(vote): the price of the cheapest change to one of its voters. */
static int price_of_vote(lua_State *L) {
  const Problem *problem = luaL_checkudata(L, 1, PROBLEM);
  push_cost(
      L, least_price(problem,
                     (size_t)check_range(L, 2, 1, (int64_t)problem->election.ballots->votes) - 1));
  return 1;
}

/* problem:check(witness): the cost of a successful attack, or nil and why it is none. */
static int check(lua_State *L) {
  Problem problem = begin_call(L);
  const Changes *witness = check_witness(L, 2, &problem.election);
  Changes changes = *witness;
  changes.pool = push_scratch(L);
  wide cost = 0;
  const char *fault = check_attack(changes.pool, &problem, &changes, &cost);
  if (!fault && cost > NUMBER_LIMIT) fault = "the cost exceeds the limit of 2^62";
  if (fault) return lua_pushnil(L), lua_pushstring(L, fault), 2;
  push_cost(L, cost);
  return 1;
}

static int call_progress(lua_State *L) {
  heed_interrupt(L);
  lua_call(L, 2, 0);
  return 0;
}

static void report_progress(Watch *watch) {
  const Search *search = (const Search *)watch;
  lua_State *L = search->problem->script;
  lua_pushcfunction(L, call_progress);
  lua_pushvalue(L, 4);
  push_cost(L, search->cost);
  push_cost(L, MIN(search->lower_bound, search->cost));
  if (lua_pcall(L, 3, 0, 0) == LUA_OK) return;
  watch_end_child(watch);
  lua_error(L);
}

/* problem:solve(algorithm, seconds, progress): the lower bound, then any witness and its cost. */
static int solve_problem(lua_State *L) {
  Problem problem = begin_call(L);
  const char *algorithm = luaL_checkstring(L, 2);
  double start = watch_now(), seconds = luaL_checknumber(L, 3);
  luaL_checktype(L, 4, LUA_TFUNCTION);
  Search search = {
      .watch = {.deadline = start + seconds, .next_visit = start + 0.05, .visit = report_progress},
      .pool = push_scratch(L),
      .problem = &problem};
  solve(&search, algorithm);
  push_cost(L, MIN(search.lower_bound, search.cost));
  if (search.cost == INFINITE_COST) return 1;
  lua_getiuservalue(L, 1, ELECTION_SLOT);
  push_witness(L, -1, &search.best);
  lua_remove(L, -2);
  push_cost(L, search.cost);
  return 3;
}

void open_problem(lua_State *L) {
  luaL_newmetatable(L, PROBLEM);
  lua_newtable(L);
  luaL_setfuncs(L,
                (luaL_Reg[]){{"traits", traits},
                             {"least_price", price_of_vote},
                             {"check", check},
                             {"solve", solve_problem},
                             {0}},
                0);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
  luaL_setfuncs(L, (luaL_Reg[]){{"problem", new_problem}, {0}}, 0);
}
