/* Elections, rules and solvers as userdata. Each carries a table of details, and the Lua modules
 * fill in their metatables. */
#include "bind/bind.h"

#define ELECTION "hustings.election"
#define RULE "hustings.rule"
#define SOLVER "hustings.solver"

enum { DETAILS_SLOT = 1, BALLOTS_SLOT, NAMES_SLOT, ROUNDS_SLOT, TALLY_SLOT };

static void *push_object(lua_State *L, const char *type, size_t size, int slots) {
  luaL_checktype(L, 1, LUA_TTABLE);
  void *object = lua_newuserdatauv(L, size, slots);
  luaL_setmetatable(L, type);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, DETAILS_SLOT);
  return object;
}

/* core.rule(details) */
static int new_rule(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  /* Reading a field may raise an error, which must not leave a rule half made. */
  Rule rule = {field_flag(L, 1, "complete"), field_flag(L, 1, "ranked"),
               field_flag(L, 1, "simplified"), NULL};
  *(Rule *)push_object(L, RULE, sizeof rule, DETAILS_SLOT) = rule;
  return 1;
}

/* core.solver(details) */
static int new_solver(lua_State *L) {
  push_object(L, SOLVER, 0, DETAILS_SLOT);
  return 1;
}

/* core.election(details, ballots, names, rule, majority [, rounds]) */
static int new_election(lua_State *L) {
  luaL_checktype(L, 3, LUA_TTABLE);
  lua_Unsigned candidates = lua_rawlen(L, 3);
  luaL_argcheck(L, candidates >= 1 && candidates <= CANDIDATE_LIMIT, 3,
                "too few or too many names");
  Election election = {.candidates = (uint32_t)candidates,
                       .rule = *(Rule *)luaL_checkudata(L, 4, RULE),
                       .majority = check_range(L, 5, 1, TOO_COSTLY)};
  election.ballots = seal_ballots(L, 2, election.candidates, election.rule.complete);
  lua_settop(L, 6);
  if (!lua_isnil(L, 6)) {
    election.rule = (Rule){election.rule.complete, true, false,
                           check_rounds(L, 6, election.candidates, election.ballots->total_weight)};
  }
  *(Election *)push_object(L, ELECTION, sizeof election, TALLY_SLOT) = election;
  lua_pushvalue(L, 2);
  lua_setiuservalue(L, -2, BALLOTS_SLOT);
  lua_pushvalue(L, 3);
  lua_setiuservalue(L, -2, NAMES_SLOT);
  lua_pushvalue(L, 6);
  lua_setiuservalue(L, -2, ROUNDS_SLOT);
  return 1;
}

/* core.details(value, "election" | "rule" | "solver"): nothing if the value is of another type. */
static int details(lua_State *L) {
  static const char *const kinds[] = {"election", "rule", "solver", NULL};
  static const char *const types[] = {ELECTION, RULE, SOLVER};
  if (!luaL_testudata(L, 1, types[luaL_checkoption(L, 2, NULL, kinds)]))
    lua_pushnil(L);
  else
    lua_getiuservalue(L, 1, DETAILS_SLOT);
  return 1;
}

const Election *check_election(lua_State *L, int index) {
  return luaL_checkudata(L, index, ELECTION);
}

const Election *check_tallied(lua_State *L, int index) {
  Election *election = luaL_checkudata(L, index, ELECTION);
  if (election->tally) return election;
  index = lua_absindex(L, index);
  void *memory = lua_newuserdatauv(
      L, tally_bytes(election->ballots, election->candidates, election->rule.rounds), 0);
  if (election->tally) return lua_pop(L, 1), election; /* a finalizer got there first */
  election->tally =
      tally_build(memory, election->ballots, election->candidates, election->rule.rounds);
  lua_setiuservalue(L, index, TALLY_SLOT);
  return election;
}

void push_names(lua_State *L, int election) { lua_getiuservalue(L, election, NAMES_SLOT); }

void push_ranking(lua_State *L, int names, Ranking ranking) {
  lua_createtable(L, (int)ranking.length, 0);
  for (uint32_t i = 0; i < ranking.length; i++) {
    lua_rawgeti(L, names, ranking.at[i] + 1);
    lua_rawseti(L, -2, i + 1);
  }
}

/* core.vote(election, index) */
static int vote(lua_State *L) {
  const Ballots *ballots = check_election(L, 1)->ballots;
  Vote found = vote_at(ballots, (size_t)check_range(L, 2, 1, (int64_t)ballots->votes) - 1);
  lua_settop(L, 2);
  push_names(L, 1);
  lua_createtable(L, 0, 4);
  push_ranking(L, 3, found.ranking);
  lua_setfield(L, -2, "ranking");
  set_integer(L, "count", found.count);
  set_integer(L, "weight", found.weight);
  if (found.approved < found.ranking.length) set_integer(L, "approved", found.approved);
  return 1;
}

/* core.score(election, candidate, round) */
static int score(lua_State *L) {
  const Election *election = check_tallied(L, 1);
  Candidate candidate = (Candidate)check_range(L, 2, 1, election->candidates) - 1;
  lua_pushinteger(L, tally_score(election->tally, candidate,
                                 (uint32_t)check_range(L, 3, 0, last_round(election))));
  return 1;
}

/* core.level(election): the deciding round, or nil where approvals decide, and the length of the
 * longest ballot. */
static int level(lua_State *L) {
  const Election *election = check_tallied(L, 1);
  uint32_t deciding = election_winning_line(election).round;
  if (election->rule.rounds || deciding < last_round(election))
    lua_pushinteger(L, deciding);
  else
    lua_pushnil(L);
  lua_pushinteger(L, election->ballots->longest);
  return 2;
}

/* core.winners(election): names, in candidate order. */
static int winners(lua_State *L) {
  const Election *election = check_tallied(L, 1);
  WinningLine line = election_winning_line(election);
  lua_Integer count = 0;
  push_names(L, 1);
  lua_newtable(L);
  for (Candidate c = 0; c < election->candidates; c++) {
    if (tally_score(election->tally, c, line.round) < line.score) continue;
    lua_rawgeti(L, -2, c + 1);
    lua_rawseti(L, -2, ++count);
  }
  return 1;
}

void open_election(lua_State *L) {
  share_type(L, ELECTION, "election_type");
  share_type(L, RULE, "rule_type");
  share_type(L, SOLVER, "solver_type");
  luaL_setfuncs(L,
                FUNCTIONS({"rule", new_rule}, {"solver", new_solver}, {"election", new_election},
                          {"details", details}, {"vote", vote}, {"score", score}, {"level", level},
                          {"winners", winners}),
                0);
}
