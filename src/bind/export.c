/* Tells a listener in Lua the direct program of every stage, piece by piece. Candidates, votes,
 * rows and choices count from 1, and 0 is none. */
#include "bind/problem.h"

#include "search/algorithms.h"
#include "search/direct.h"

#define TELL(L, what, ...)                                                                         \
  tell(L, what, (wide[]){__VA_ARGS__}, sizeof((wide[]){__VA_ARGS__}) / sizeof(wide), NULL)

/* An integer, or its digits if it has too many. */
static void push_wide(lua_State *L, wide number) {
  char digits[48], *first = digits + sizeof digits;
  if (wide_abs(number) <= INT64_MAX) {
    lua_pushinteger(L, (lua_Integer)number);
    return;
  }
  for (wide rest = wide_abs(number); rest > 0; rest /= 10) *--first = (char)('0' + rest % 10);
  if (number < 0) *--first = '-';
  lua_pushlstring(L, first, (size_t)(digits + sizeof digits - first));
}

/* Calls listener[what](numbers..., names). */
static void tell(lua_State *L, const char *what, const wide *numbers, size_t count,
                 const Ranking *names) {
  lua_getfield(L, 2, what);
  for (size_t i = 0; i < count; i++) push_wide(L, numbers[i]);
  if (names) push_ranking(L, 5, *names);
  lua_call(L, (int)count + (names != NULL), 0);
}

static void explain(StageMethod *method, size_t choice, const char *what, int64_t number,
                    Ranking names) {
  tell(method->search->problem->script, what, (wide[]){choice, number}, 2, &names);
}

static wide tell_stage(StageMethod *method, Stage *stage, int effort) {
  lua_State *L = method->search->problem->script;
  Pool *pool = method->scratch;
  Direct direct;
  const Program *program = &direct.program;
  TELL(L, "stage", stage->round, stage->favourite + 1);
  for (size_t i = 0; i < stage->zone_ends.count; i++) TELL(L, "zone", stage->zone_ends.items[i]);
  bool fits = direct_write(&direct, method, stage, pool);
  TELL(L, "size", fits ? program->terms.count : SIZE_MAX / 4);
  for (size_t i = 0; i < program->needs.count; i++) TELL(L, "row", program->needs.items[i]);
  for (size_t i = 0; i < direct.rows.list.count; i++)
    TELL(L, "condition", direct.rows.list.items[i].floor, direct.rows.list.items[i].per_weight);
  for (size_t i = 0; i < direct.rows.factors.count; i++) {
    Factor factor = direct.rows.factors.items[i];
    TELL(L, "factor", factor.row + 1, factor.times, factor.candidate + 1, factor.round);
  }
  for (size_t i = 0; i < direct.columns.count; i++) {
    Columns part = direct.columns.items[i];
    TELL(L, "voters", part.first + 1, part.voters.vote + 1, part.voters.weight, part.are_shares);
  }
  for (size_t g = 0; g < program->groups.count; g++) {
    TELL(L, "group", program->groups.items[g].count);
    for (size_t c = program->groups.items[g].first; c < program->groups.items[g].end; c++) {
      Choice choice = program->choices.items[c];
      TELL(L, "choice", c + 1, choice.cost, choice.most);
      for (size_t t = choice.first; t < choice.end; t++)
        TELL(L, "term", program->terms.items[t].row + 1, program->terms.items[t].amount);
    }
  }
  return (void)effort, INFINITE_COST;
}

/* A coalition that is not given has up to `largest` voters; `pieces` is then a user's threshold. */
int export_problem(lua_State *L) {
  Problem problem = begin_call(L);
  const Election *election = &problem.election;
  Case c = problem_case(&problem);
  luaL_argcheck(L, has_stages(problem.attack, &c), 1, "it has no integer program");
  luaL_checktype(L, 2, LUA_TTABLE);
  lua_settop(L, 4);
  lua_getiuservalue(L, 1, ELECTION_SLOT);
  push_names(L, 5);
  lua_replace(L, 5);
  Search search = push_untimed_search(L, &problem);
  StageMethod method = {&search,           tell_stage,    true,
                        problem.coalition, problem.blocs, .explain = explain};
  Bloc sought = {NEW_VOTERS, check_range(L, 3, 0, NUMBER_LIMIT), 1};
  if (problem.attack->subject == COALITION && !problem.has_coalition) {
    if (sought.count > rule_weight_limit(&election->rule) - election->ballots->total_weight)
      fail_for_coalition(&search);
    method.coalition = &sought;
    method.blocs = 1;
    method.any_size = problem.moves_weight = true;
    lua_pushvalue(L, 4);
    read_ranges(L, &problem);
  }
  run_stages(&method);
  return 0;
}
