/* What the bindings share. Whatever outlives a call is Lua userdata, so nothing here has a
 * finalizer that could be run early; scratch memory is a pool that closes with the call. */
#pragma once

#include "core/problem.h"

#include <lauxlib.h>
#include <lua.h>

/* Raises an error, formatted as by lua_pushfstring, that names the line of the user's script. */
_Noreturn void raise_error(lua_State *L, const char *format, ...);

/* For a long loop: raises the error of a pending Ctrl-C, as running any Lua code would. */
void heed_interrupt(lua_State *L);

/* Pushes a to-be-closed value that owns the returned pool. */
Pool *push_scratch(lua_State *L);

/* Allocates `bytes`, not zeroed, and keeps them alive as user value `slot` of `owner`. */
void *attach_memory(lua_State *L, int owner, int slot, size_t bytes);

/* Each creates the type's metatable: with those methods, if any, or for Lua to fill in, in that
 * field of the table on top. */
void register_type(lua_State *L, const char *type, const luaL_Reg *methods);
void share_type(lua_State *L, const char *type, const char *field);

#define FUNCTIONS(...) ((const luaL_Reg[]){__VA_ARGS__, {0}})

/* Each sets a field of the table on top. */
void set_integer(lua_State *L, const char *field, int64_t value);
void set_flag(lua_State *L, const char *field, bool value);
void set_text(lua_State *L, const char *field, const char *text);

/* The integer at `index`, or in a field of the table there, which must be within `low..high`. */
int64_t check_range(lua_State *L, int index, int64_t low, int64_t high);
int64_t field_range(lua_State *L, int table, const char *field, int64_t low, int64_t high);
#define REQUIRED INT64_MIN
/* The same for an item of the list there, from 0. For nil it gives `missing`, unless REQUIRED. */
int64_t item_range(lua_State *L, int list, size_t item, int64_t low, int64_t high, int64_t missing);
bool field_flag(lua_State *L, int table, const char *field);

/* Ballots grow until an election or a problem seals them. */
typedef struct {
  Ballots ballots;
  uint32_t candidates; /* one more than the highest that is named */
  bool sealed;
  uint64_t *seen, stamp; /* by candidate, the stamp of the last ranking that named it */
  size_t seen_capacity;
} BallotStore;

/* Pushes empty ballots with room for that much. */
BallotStore *push_ballots(lua_State *L, size_t votes, size_t entries);
/* Ballots that can still grow, with room for that much more, and for that many candidates. */
BallotStore *check_growing(lua_State *L, int index, size_t votes, size_t entries,
                           size_t candidates);
/* Seals the ballots, which must suit that many candidates. */
const Ballots *seal_ballots(lua_State *L, int index, uint32_t candidates, bool complete);

/* Rounds for that many candidates, under which that total weight stays within the limit. */
const Rounds *check_rounds(lua_State *L, int index, uint32_t candidates, wide total_weight);

/* The attack that the table's field `kind` names. With `bare`, only its definition. */
Attack check_kind(lua_State *L, int table);
/* Pushes the case as a table. */
void push_case(lua_State *L, const Case *c);

/* The election, whose `tally` is NULL until `check_tallied` is first called. */
const Election *check_election(lua_State *L, int index);
const Election *check_tallied(lua_State *L, int index);
/* Pushes the election's list of names. */
void push_names(lua_State *L, int election);
/* Pushes the ranking as a list of names, given the list of all names at `names`. */
void push_ranking(lua_State *L, int names, Ranking ranking);

/* A witness is a list of changes that fit one election. */
void push_witness(lua_State *L, int election, const Changes *changes);
const Changes *check_witness(lua_State *L, int index, const Election *election);

/* Reads the `price` at that index into memory attached to the userdata at `owner`. Returns false
 * if the deadline came first, and leaves the votes that it did not finish forbidden. */
bool read_prices(lua_State *L, int price, int election, int owner, Problem *problem,
                 double deadline);
/* The same for the moves of a user's attack, given as `{ ballots, costs, weights, ends }`. */
void read_moves(lua_State *L, int moves, int owner, Problem *problem);
enum {
  UNIT_SLOT = 1,
  FIRST_SLOT,
  LISTED_SLOT,
  MOVES_SLOT,
  WEIGHTS_SLOT,
  PRICE_SLOTS = WEIGHTS_SLOT
};

/* Each adds its part of `hustings.core` to the table on top. */
void open_ballots(lua_State *L);
void open_election(lua_State *L);
void open_witness(lua_State *L);
void open_attacks(lua_State *L);
void open_rounds(lua_State *L);
void open_problem(lua_State *L);
void open_support(lua_State *L);
