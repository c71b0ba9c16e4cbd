/* Changes, kept packed until a script asks for them. */
#include "bind/bind.h"

#include "core/checker.h"

#include <string.h>

#define WITNESS "hustings.witness"

enum { ELECTION_SLOT = 1 };

typedef struct {
  const Election *election;
  Changes changes;
} Witness;

void push_witness(lua_State *L, int election, const Changes *changes) {
  size_t list_bytes = changes->list.count * sizeof(Change),
         entry_bytes = changes->entries.count * sizeof(Candidate);
  election = lua_absindex(L, election);
  Witness *witness =
      lua_newuserdatauv(L, sizeof *witness + list_bytes + entry_bytes, ELECTION_SLOT);
  *witness = (Witness){check_election(L, election), *changes};
  witness->changes.list.items = (Change *)(witness + 1);
  witness->changes.entries.items = (Candidate *)(witness->changes.list.items + changes->list.count);
  if (list_bytes) memcpy(witness->changes.list.items, changes->list.items, list_bytes);
  if (entry_bytes) memcpy(witness->changes.entries.items, changes->entries.items, entry_bytes);
  changes_sort(&witness->changes);
  witness->changes.pool = NULL;
  luaL_setmetatable(L, WITNESS);
  lua_pushvalue(L, election);
  lua_setiuservalue(L, -2, ELECTION_SLOT);
}

const Changes *check_witness(lua_State *L, int index, const Election *election) {
  const Witness *witness = luaL_checkudata(L, index, WITNESS);
  luaL_argcheck(L,
                witness->election->ballots == election->ballots &&
                    witness->election->candidates == election->candidates,
                index, "the changes are for another election");
  return &witness->changes;
}

/* core.witness(election, ballots, votes, weights): `ballots` holds each change's ballot and count,
 * `votes` its vote, or 0 for new voters, and `weights` its weight, unless that stays. Returns nil
 * and the reason if they do not fit. */
static int new_witness(lua_State *L) {
  const Election *election = check_election(L, 1);
  const Ballots *ballots = seal_ballots(L, 2, election->candidates, false);
  luaL_checktype(L, 3, LUA_TTABLE);
  luaL_checktype(L, 4, LUA_TTABLE);
  Pool *pool = push_scratch(L);
  Changes given = {.pool = pool};
  for (size_t i = 0; i < ballots->votes; i++) {
    size_t vote = (size_t)item_range(L, 3, i, 0, (int64_t)election->ballots->votes, REQUIRED) - 1;
    int64_t weight =
        item_range(L, 4, i, 0, NUMBER_LIMIT,
                   vote == NEW_VOTERS ? REQUIRED : vote_weight(election->ballots, vote));
    changes_add(&given, vote, vote_count(ballots, i), weight, vote_ballot(ballots, i));
  }
  changes_sort(&given);
  const char *fault = check_ballots(pool, election, &given);
  if (fault) return lua_pushnil(L), lua_pushstring(L, fault), 2;
  push_witness(L, 1, &given);
  return 1;
}

/* core.changes(election, witness): the list that scripts see. */
static int list_changes(lua_State *L) {
  const Election *election = check_election(L, 1);
  const Changes *changes = check_witness(L, 2, election);
  lua_settop(L, 2);
  push_names(L, 1);
  lua_createtable(L, (int)MIN(changes->list.count, INT32_MAX), 0);
  for (size_t i = 0; i < changes->list.count; i++) {
    const Change *change = &changes->list.items[i];
    bool joins = change->vote == NEW_VOTERS;
    lua_createtable(L, 0, 3);
    if (!joins) set_integer(L, "vote", (lua_Integer)change->vote + 1);
    if (joins || change->weight != vote_weight(election->ballots, change->vote))
      set_integer(L, "weight", change->weight);
    set_integer(L, "count", change->count);
    push_ranking(L, 3, change_ballot(changes, change));
    lua_setfield(L, -2, "ranking");
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 1;
}

/* core.apply(election, witness): the ballots after the changes. */
static int apply(lua_State *L) {
  const Election *election = check_election(L, 1);
  const Changes *changes = check_witness(L, 2, election);
  Pool *pool = push_scratch(L);
  BallotStore *store = push_ballots(L, election->ballots->votes + changes->list.count,
                                    ballots_entries(election->ballots) +
                                        changes_extra_entries(changes, election->ballots));
  store->candidates = election->candidates;
  const char *fault = changes_apply(pool, changes, election, &store->ballots);
  if (fault) raise_error(L, "%s", fault);
  return 1;
}

void open_witness(lua_State *L) {
  register_type(L, WITNESS, NULL);
  luaL_setfuncs(L, FUNCTIONS({"witness", new_witness}, {"changes", list_changes}, {"apply", apply}),
                0);
}
