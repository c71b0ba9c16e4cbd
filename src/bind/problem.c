/* The methods of a problem: it can be solved, or have an attack checked against it. */
#include "bind/problem.h"

#include "core/checker.h"
#include "search/shortfall.h"
#include "search/solve.h"

/* problem:case() */
static int case_of(lua_State *L) {
  Case c = problem_case(luaL_checkudata(L, 1, PROBLEM));
  push_case(L, &c);
  return 1;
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
      L, least_price(problem, (size_t)check_range(L, 2, 1, (int64_t)problem->offered->votes) - 1));
  return 1;
}

/* problem:check(witness): the cost of a successful attack, or nil and why it is none. */
static int check(lua_State *L) {
  Problem problem = begin_call(L);
  lua_getiuservalue(L, 1, OFFERED_SLOT);
  const Changes *witness = check_witness(L, 2, check_election(L, -1));
  Changes changes = *witness;
  changes.pool = push_scratch(L);
  wide cost = 0;
  const char *fault = check_attack(changes.pool, &problem, &changes, &cost);
  if (!fault && cost > NUMBER_LIMIT) fault = "the cost exceeds the limit of 2^62";
  if (fault) return lua_pushnil(L), lua_pushstring(L, fault), 2;
  push_cost(L, cost);
  return 1;
}

/* problem:finalists(witness): the numbers of those who stand after changes that the checker took.
 */
static int finalists(lua_State *L) {
  Problem problem = begin_call(L);
  lua_getiuservalue(L, 1, OFFERED_SLOT);
  Changes changes = *check_witness(L, 2, check_election(L, -1));
  if (!problem.attack->finalists) return 0;
  changes.pool = push_scratch(L);
  wide cost = 0;
  luaL_argcheck(L, !check_attack(changes.pool, &problem, &changes, &cost), 2, "it is no attack");
  bool *stands = NEW(changes.pool, bool, problem.election.candidates);
  problem.attack->finalists(changes.pool, &problem, &changes, stands);
  push_numbers(L, stands, problem.election.candidates);
  return 1;
}

/* problem:shortfall(condition, allowance): by how much every attack misses it, or else 0, and the
 * allowance that is left. The condition also names a `favourite`; its candidates are 0 for none. */
static int shortfall(lua_State *L) {
  Problem problem = begin_call(L);
  uint32_t all = problem.election.candidates;
  Condition condition = {.round =
                             (uint32_t)field_range(L, 2, "round", 1, last_round(&problem.election)),
                         .ahead = (Candidate)field_range(L, 2, "ahead", 0, all) - 1,
                         .behind = (Candidate)field_range(L, 2, "behind", 0, all) - 1,
                         .per_score = field_range(L, 2, "per_score", 1, NUMBER_LIMIT),
                         .per_weight = field_range(L, 2, "per_weight", -NUMBER_LIMIT, NUMBER_LIMIT),
                         .floor = field_range(L, 2, "floor", -TOO_COSTLY, TOO_COSTLY)};
  Candidate favourite = (Candidate)field_range(L, 2, "favourite", 1, all) - 1;
  size_t allowance = (size_t)check_range(L, 3, 1, NUMBER_LIMIT);
  luaL_argcheck(L, favourite != condition.behind && !problem.attack->finalists, 2,
                "it cannot be counted");
  Search search = push_untimed_search(L, &problem);
  wide missing = !problem.has_budget && dearest_attack(&problem) > NUMBER_LIMIT
                     ? 0
                     : least_shortfall(&search, favourite, &condition, &allowance);
  lua_pushinteger(L, (lua_Integer)MAX(MIN(missing, TOO_COSTLY), 0));
  lua_pushinteger(L, (lua_Integer)allowance);
  return 2;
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
  child_end(&watch->child);
  lua_error(L);
}

/* problem:solve(algorithm, seconds, progress, by_request): the bound, any witness, and its cost. */
static int solve_problem(lua_State *L) {
  Problem problem = begin_call(L);
  const char *algorithm = luaL_checkstring(L, 2);
  double start = watch_now(), seconds = luaL_checknumber(L, 3);
  luaL_checktype(L, 4, LUA_TFUNCTION);
  bool by_request = lua_toboolean(L, 5);
  Search search = {
      .watch = {.deadline = start + seconds, .next_visit = start + 0.05, .visit = report_progress},
      .pool = push_scratch(L),
      .problem = &problem,
      .by_request = by_request};
  solve(&search, algorithm);
  push_cost(L, MIN(search.lower_bound, search.cost));
  if (search.cost == INFINITE_COST) return 1;
  lua_getiuservalue(L, 1, OFFERED_SLOT);
  push_witness(L, -1, &search.best);
  lua_remove(L, -2);
  push_cost(L, search.cost);
  return 3;
}

void open_problem(lua_State *L) {
  register_type(L, PROBLEM,
                FUNCTIONS({"case", case_of}, {"least_price", price_of_vote}, {"check", check},
                          {"finalists", finalists}, {"solve", solve_problem},
                          {"shortfall", shortfall}, {"export", export_problem}));
  luaL_setfuncs(L, FUNCTIONS({"problem", new_problem}), 0);
}
