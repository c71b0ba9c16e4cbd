/* Ballots being collected for an election. Candidates are numbered from 1 on the Lua side. */
#include "bind/bind.h"

#include <string.h>

#define BALLOTS "hustings.ballots"

enum { MEMORY_SLOT = 1, SEEN_SLOT };

static void copy_votes(Ballots *to, const Ballots *from) {
  for (size_t i = 0; i < from->votes; i++) {
    Vote vote = vote_at(from, i);
    ballots_push(to, &vote);
  }
}

BallotStore *push_ballots(lua_State *L, size_t votes, size_t entries) {
  BallotStore *store = lua_newuserdatauv(L, sizeof *store, SEEN_SLOT);
  void *memory = attach_memory(L, -1, MEMORY_SLOT, ballots_bytes(votes, entries));
  *store = (BallotStore){.ballots = ballots_init(memory, votes, entries)};
  luaL_setmetatable(L, BALLOTS);
  return store;
}

static bool has_room(const Ballots *ballots, size_t votes, size_t entries) {
  return ballots->votes + votes <= ballots->vote_capacity &&
         ballots_entries(ballots) + entries <= ballots->entry_capacity;
}

BallotStore *check_growing(lua_State *L, int index, size_t votes, size_t entries,
                           size_t candidates) {
  BallotStore *store = luaL_checkudata(L, index, BALLOTS);
  Ballots *ballots = &store->ballots;
  index = lua_absindex(L, index);
  /* An allocation may run a finalizer that changes the store, so look again after each. */
  for (;;) {
    luaL_argcheck(L, !store->sealed, index, "the ballots are sealed");
    if (candidates > store->seen_capacity) {
      store->seen = memset(attach_memory(L, index, SEEN_SLOT, 2 * candidates * sizeof(uint64_t)), 0,
                           2 * candidates * sizeof(uint64_t));
      store->seen_capacity = 2 * candidates;
      continue;
    }
    if (has_room(ballots, votes, entries)) return store;
    size_t held = ballots->votes, vote_room = 2 * held + votes + 8,
           entry_room = 2 * ballots_entries(ballots) + entries + 32;
    Ballots grown = ballots_init(lua_newuserdatauv(L, ballots_bytes(vote_room, entry_room), 0),
                                 vote_room, entry_room);
    luaL_argcheck(L, ballots->votes == held && !store->sealed, index,
                  "the ballots changed during the call");
    copy_votes(&grown, ballots);
    *ballots = grown;
    lua_setiuservalue(L, index, MEMORY_SLOT);
  }
}

const Ballots *seal_ballots(lua_State *L, int index, uint32_t candidates, bool complete) {
  BallotStore *store = luaL_checkudata(L, index, BALLOTS);
  if (store->candidates > candidates || (complete && store->ballots.shortest < candidates))
    raise_error(L, "the ballots do not suit the candidates and the rule");
  store->sealed = true;
  return &store->ballots;
}

/* core.ballots([votes, entries]): empty ballots, with room set aside for that much. */
static int new_ballots(lua_State *L) {
  push_ballots(L, lua_isnoneornil(L, 1) ? 0 : (size_t)check_range(L, 1, 0, VOTE_LIMIT),
               lua_isnoneornil(L, 2) ? 0 : (size_t)check_range(L, 2, 0, VOTE_LIMIT << 16));
  return 1;
}

/* ballots:append(source [, numbers [, counts]]): adds the votes of sealed ballots. `numbers` gives
 * each of their candidates a distinct new number, or none, which strikes it out. `counts` gives
 * each vote a new count, or none, which leaves it out. Returns any limit that would be broken. */
static int append(lua_State *L) {
  const BallotStore *source = luaL_checkudata(L, 2, BALLOTS);
  luaL_argcheck(L, source->sealed, 2, "the ballots are not sealed");
  lua_settop(L, 4);
  bool renumbers = !lua_isnil(L, 3), recounts = !lua_isnil(L, 4);
  if (renumbers) luaL_checktype(L, 3, LUA_TTABLE);
  if (recounts) luaL_checktype(L, 4, LUA_TTABLE);
  uint32_t *numbers = lua_newuserdatauv(L, source->candidates * sizeof *numbers, 0), highest = 0;
  for (Candidate c = 0; c < source->candidates; c++) {
    numbers[c] = renumbers ? (uint32_t)item_range(L, 3, c, 1, CANDIDATE_LIMIT, 0) : c + 1;
    highest = MAX(highest, numbers[c]);
  }
  BallotStore *store =
      check_growing(L, 1, source->ballots.votes, ballots_entries(&source->ballots), highest);
  store->stamp++;
  for (Candidate c = 0; c < source->candidates; c++) {
    if (numbers[c] == 0) continue;
    luaL_argcheck(L, store->seen[numbers[c] - 1] != store->stamp, 3,
                  "two candidates have one number");
    store->seen[numbers[c] - 1] = store->stamp;
  }
  store->candidates = MAX(store->candidates, highest);
  for (size_t i = 0; i < source->ballots.votes; i++) {
    Vote old = vote_at(&source->ballots, i),
         vote = {{ballots_end(&store->ballots), 0}, 0, old.count, old.weight};
    bool left_out = recounts && lua_rawgeti(L, 4, (lua_Integer)i + 1) == LUA_TNIL;
    if (recounts && !left_out) vote.count = check_range(L, -1, 0, NUMBER_LIMIT);
    lua_settop(L, 5);
    if (left_out) continue;
    for (uint32_t k = 0; k < old.ranking.length; k++) {
      if (numbers[old.ranking.at[k]] == 0) continue;
      ballots_end(&store->ballots)[vote.ranking.length++] = numbers[old.ranking.at[k]] - 1;
      vote.approved += k < old.approved;
    }
    const char *fault = ballots_push(&store->ballots, &vote);
    if (fault) return lua_pushstring(L, fault), 1;
  }
  return 0;
}

/* ballots:add(numbers, count, weight [, approved]): returns nothing, the place in `numbers` of a
 * repeated candidate, or the limit that the vote would break. */
static int add(lua_State *L) {
  luaL_checktype(L, 2, LUA_TTABLE);
  uint32_t length = (uint32_t)MIN(lua_rawlen(L, 2), CANDIDATE_LIMIT + 1);
  Vote vote = {.ranking.length = length,
               .count = check_range(L, 3, 0, NUMBER_LIMIT),
               .weight = check_range(L, 4, 0, NUMBER_LIMIT),
               .approved = lua_isnoneornil(L, 5) ? length : (uint32_t)check_range(L, 5, 0, length)};
  BallotStore *store = check_growing(L, 1, 1, length, 0);
  uint32_t highest = 0;
  for (bool written = false; !written;) {
    for (uint32_t i = 0; i < length; i++) {
      lua_rawgeti(L, 2, i + 1);
      uint32_t number = (uint32_t)check_range(L, -1, 1, CANDIDATE_LIMIT);
      lua_pop(L, 1);
      ballots_end(&store->ballots)[i] = number - 1;
      highest = MAX(highest, number);
    }
    written = highest <= store->seen_capacity;
    if (!written) check_growing(L, 1, 1, length, highest);
  }
  vote.ranking.at = ballots_end(&store->ballots);
  store->stamp++;
  for (uint32_t i = 0; i < length; i++) {
    if (store->seen[vote.ranking.at[i]] == store->stamp) return lua_pushinteger(L, i + 1), 1;
    store->seen[vote.ranking.at[i]] = store->stamp;
  }
  const char *fault = ballots_push(&store->ballots, &vote);
  if (fault) return lua_pushstring(L, fault), 1;
  store->candidates = MAX(store->candidates, highest);
  return 0;
}

/* ballots:totals(): the numbers of votes and of voters, and the total weight. */
static int totals(lua_State *L) {
  const Ballots *ballots = &((BallotStore *)luaL_checkudata(L, 1, BALLOTS))->ballots;
  lua_pushinteger(L, (lua_Integer)ballots->votes);
  lua_pushinteger(L, ballots->voters);
  lua_pushinteger(L, ballots->total_weight);
  return 3;
}

/* ballots:first_shorter(length): the first vote that approves fewer candidates, or nothing. */
static int first_shorter(lua_State *L) {
  const Ballots *ballots = &((BallotStore *)luaL_checkudata(L, 1, BALLOTS))->ballots;
  lua_Integer length = luaL_checkinteger(L, 2);
  for (size_t vote = 0; vote < ballots->votes && ballots->shortest < length; vote++)
    if (vote_ballot(ballots, vote).length < length)
      return lua_pushinteger(L, (lua_Integer)vote + 1), 1;
  return 0;
}

void open_ballots(lua_State *L) {
  register_type(L, BALLOTS,
                FUNCTIONS({"add", add}, {"append", append}, {"totals", totals},
                          {"first_shorter", first_shorter}));
  luaL_setfuncs(L, FUNCTIONS({"ballots", new_ballots}), 0);
}
