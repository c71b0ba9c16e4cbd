/* Reads a question, with its prices, into a problem. */
#include "bind/problem.h"

#include "attacks/table.h"

#include <math.h>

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
    blocs[i].vote = NEW_VOTERS;
    blocs[i].count = field_range(L, -1, "count", 1, NUMBER_LIMIT);
    blocs[i].weight = field_range(L, -1, "weight", 0, i ? blocs[i - 1].weight - 1 : NUMBER_LIMIT);
    lua_pop(L, 1);
    if ((total += (wide)blocs[i].count * blocs[i].weight) > NUMBER_LIMIT ||
        (voters += blocs[i].count) > NUMBER_LIMIT)
      raise_error(
          L, "with the manipulators, the election exceeds the limit of 2^62 in weight or voters");
  }
  if (total > rule_weight_limit(&problem->election.rule))
    raise_error(
        L, "with the manipulators, the total weight times the points exceeds the limit of 2^62; "
           "divide the points or the weights by a common factor");
  problem->coalition = blocs;
}

/* Of the candidates listed before the target, each wins a tie with it. */
static void read_tie_break(lua_State *L, int list, int owner, Problem *problem) {
  uint32_t candidates = problem->election.candidates, before = 0;
  bool *wins = memset(attach_memory(L, owner, TIES_SLOT, candidates), 0, candidates);
  for (size_t i = 0, c; (c = (size_t)item_range(L, list, i, 1, candidates, 0)); i++) {
    if (c - 1 == problem->target) break;
    before += !wins[c - 1];
    wins[c - 1] = true;
  }
  problem->tie_break = true;
  problem->unique = before > 0;
  problem->wins_tie = before > 0 && before < candidates - 1 ? wins : NULL;
}

/* Finds the least and the most total weight that moves can leave. */
static void measure_totals(lua_State *L, Problem *problem, wide *least, wide *most) {
  *least = *most = problem->election.ballots->total_weight;
  if (!problem->attack->allowed || problem->attack->subject >= CANDIDATES) return;
  for (size_t vote = 0; vote < problem->offered->votes; vote++) {
    int64_t old = staying(problem, vote).weight, lightest = old, heaviest = old;
    Move move;
    for (size_t i = 0; problem->attack->allowed(problem, vote, i, &move); i++) {
      lightest = MIN(lightest, move.weight);
      heaviest = MAX(heaviest, move.weight);
    }
    *least += (wide)vote_count(problem->offered, vote) * (lightest - old);
    *most += (wide)vote_count(problem->offered, vote) * (heaviest - old);
  }
  problem->moves_weight = problem->attack->picks || *least < *most;
  if (*most > rule_weight_limit(&problem->election.rule))
    raise_error(L,
                "with all the weight that the attack can add, a score exceeds the limit of 2^62; "
                "divide the points or the weights by a common factor");
}

void read_ranges(lua_State *L, Problem *problem) {
  size_t count = lua_istable(L, -1) ? MIN(lua_rawlen(L, -1), CANDIDATE_LIMIT) : 0;
  Totals *ranges = lua_newuserdatauv(L, count * sizeof *ranges, 0);
  for (size_t i = 0; i < count; i++) {
    lua_rawgeti(L, -2, (lua_Integer)i + 1);
    ranges[i].least = field_range(L, -1, "least", 0, NUMBER_LIMIT);
    ranges[i].most = field_range(L, -1, "most", 0, NUMBER_LIMIT);
    ranges[i].majority.per_score = field_range(L, -1, "per_score", 1, INT32_MAX);
    ranges[i].majority.per_weight = field_range(L, -1, "per_weight", -INT32_MAX, INT32_MAX);
    ranges[i].majority.floor = field_range(L, -1, "floor", -NUMBER_LIMIT, NUMBER_LIMIT);
    lua_pop(L, 1);
  }
  problem->ranges = count ? ranges : NULL;
  problem->range_count = count;
}

int new_problem(lua_State *L) {
  enum { OWNER = 3, OFFERED, FIELD };
  const Election *election = check_tallied(L, 1);
  luaL_checktype(L, 2, LUA_TTABLE);
  lua_settop(L, 2);
  const Attack kind = check_kind(L, 2);
  Problem *problem = lua_newuserdatauv(L, sizeof *problem + sizeof kind, COALITION_SLOT);
  const Attack *attack = memcpy(problem + 1, &kind, sizeof kind);
  if (attack->subject >= POOL)
    push_field(L, "offered");
  else
    lua_pushvalue(L, 1);
  const Election *offered = check_election(L, OFFERED);
  luaL_argcheck(L,
                offered->candidates == election->candidates &&
                    offered->ballots->shortest >= (attack->subject >= CANDIDATES ? 1
                                                   : election->rule.complete ? election->candidates
                                                                             : 0),
                2, "what is offered does not suit the election");
  *problem =
      (Problem){.election = *election,
                .attack = attack,
                .offered = offered->ballots,
                .target = (Candidate)field_range(L, 2, "target", 1, election->candidates) - 1,
                .elect = field_flag(L, 2, "elect"),
                .unique = field_flag(L, 2, "unique"),
                .promote = field_flag(L, 2, "promote"),
                .runoff = field_flag(L, 2, "runoff"),
                .has_budget = field_flag(L, 2, "budget")};
  set_callbacks(L, 2, problem);
  if (problem->has_budget) problem->budget = field_range(L, 2, "budget", 0, NUMBER_LIMIT);
  if (push_field(L, "tie_break")) read_tie_break(L, FIELD, OWNER, problem);
  double deadline = push_field(L, "deadline") ? lua_tonumber(L, -1) : HUGE_VAL;
  lua_settop(L, OFFERED);
  bool in_time = true;
  bool given = push_field(L, attack->subject == COALITION    ? "coalition"
                             : attack->name == SCRIPTED.name ? "moves"
                                                             : "price");
  problem->has_coalition = given && attack->subject == COALITION;
  if (problem->has_coalition)
    read_coalition(L, FIELD, OWNER, problem);
  else if (attack->name == SCRIPTED.name)
    read_moves(L, FIELD, OWNER, problem);
  else
    in_time = read_prices(L, FIELD, 1, OWNER, problem, deadline);
  wide least = 0, most = 0;
  measure_totals(L, problem, &least, &most);
  if (problem->moves_weight && problem->threshold && push_field(L, "ranges")) {
    lua_pushinteger(L, (lua_Integer)least);
    lua_pushinteger(L, (lua_Integer)most);
    lua_call(L, 2, 1);
    read_ranges(L, problem);
    lua_setiuservalue(L, OWNER, RANGES_SLOT);
  }
  lua_settop(L, OFFERED);
  lua_setiuservalue(L, OWNER, OFFERED_SLOT);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, OWNER, ELECTION_SLOT);
  lua_pushvalue(L, 2);
  lua_setiuservalue(L, OWNER, QUESTION_SLOT);
  luaL_setmetatable(L, PROBLEM);
  lua_pushboolean(L, in_time);
  return 2;
}
