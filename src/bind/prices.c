/* Reads an attack's `price` option: a number, nested tables, or a function. */
#include "bind/bind.h"

#include "base/watch.h"

#include <math.h>
#include <string.h>

#define PRICES_BETWEEN_LOOKS 1024

typedef struct {
  PriceReader entries;
  lua_State *L;
  int price, names, owner;
  Problem *problem;
  size_t vote, listed, capacity, read;
  double deadline;
  int keys;      /* how many keys after the vote's lead to the value being read */
  int first_key; /* where they stand on the stack */
} Reader;

static _Noreturn void refuse(const Reader *reader, const char *complaint) {
  lua_State *L = reader->L;
  if (reader->vote == SIZE_MAX) raise_error(L, "the price %s", complaint);
  lua_Integer vote = (lua_Integer)reader->vote + 1;
  bool function = lua_isfunction(L, reader->price);
  lua_pushfstring(L, function ? "price(%I" : "price[%I]", vote);
  for (int i = 0; i < reader->keys; i++) {
    const char *quote = lua_type(L, reader->first_key + i) == LUA_TSTRING ? "\"" : "";
    const char *key = luaL_tolstring(L, reader->first_key + i, NULL);
    lua_pushfstring(L, function ? ", %s%s%s" : "[%s%s%s]", quote, key, quote);
    lua_remove(L, -2);
    lua_concat(L, 2);
  }
  raise_error(L, "vote %I: %s%s %s", vote, lua_tostring(L, -1), function ? ")" : "", complaint);
}

/* Pops a price. */
static int64_t pop_price(const Reader *reader) {
  lua_State *L = reader->L;
  if (lua_isnil(L, -1)) refuse(reader, "is missing");
  if (lua_type(L, -1) != LUA_TNUMBER)
    refuse(reader, lua_pushfstring(L, "must be a number, not a %s", luaL_typename(L, -1)));
  int is_integer = 0;
  int64_t price = lua_tointegerx(L, -1, &is_integer);
  lua_Number number = lua_tonumber(L, -1);
  if (isinf(number) && number > 0)
    price = FORBIDDEN;
  else if (is_integer ? price > NUMBER_LIMIT : number > (lua_Number)NUMBER_LIMIT)
    refuse(reader, "exceeds the limit of 2^62");
  else if (!is_integer || price < 0)
    refuse(reader, lua_pushfstring(L, "must be a non-negative integer, not %s",
                                   luaL_tolstring(L, -1, NULL)));
  lua_pop(L, 1);
  return price;
}

/* The price under the keys on top of the stack, which it pops. The vote's own entry, unless the
 * price is a function, stands below them. */
static int64_t pop_entry(Reader *reader, int keys) {
  lua_State *L = reader->L;
  reader->first_key = lua_gettop(L) - keys + 1;
  if (lua_isfunction(L, reader->price)) {
    lua_pushvalue(L, reader->price);
    lua_pushinteger(L, (lua_Integer)reader->vote + 1);
    for (reader->keys = 0; reader->keys < keys; reader->keys++)
      lua_pushvalue(L, reader->first_key + reader->keys);
    lua_call(L, keys + 1, 1);
  } else {
    lua_pushvalue(L, reader->first_key - 1);
    for (reader->keys = 0; reader->keys < keys && lua_istable(L, -1); reader->keys++) {
      lua_pushvalue(L, reader->first_key + reader->keys);
      lua_gettable(L, -2);
      lua_remove(L, -2);
    }
  }
  int64_t price = pop_price(reader);
  lua_pop(L, keys);
  if (++reader->read % PRICES_BETWEEN_LOOKS == 0) {
    heed_interrupt(L);
    reader->entries.late = watch_now() > reader->deadline;
  }
  return price;
}

static void list_price(Reader *reader, int64_t price) {
  Prices *prices = &reader->problem->prices;
  if (reader->listed == reader->capacity) {
    reader->capacity = 2 * reader->capacity + 64;
    int64_t *grown = lua_newuserdatauv(reader->L, reader->capacity * sizeof *grown, 0);
    if (reader->listed) memcpy(grown, prices->listed, reader->listed * sizeof *grown);
    prices->listed = grown;
    lua_setiuservalue(reader->L, reader->owner, LISTED_SLOT);
  }
  prices->listed[reader->listed++] = price;
}

static void list_rising_prices(Reader *reader, uint32_t amounts) {
  int64_t last = 0;
  for (uint32_t amount = 1; amount <= amounts; amount++) {
    lua_pushinteger(reader->L, amount);
    int64_t price = pop_entry(reader, 1);
    if (price < last) {
      lua_pushinteger(reader->L, amount);
      refuse(reader, "is below the price before it; prices may not fall as the amount grows");
    }
    list_price(reader, last = price);
  }
}

static void list_amount(PriceReader *entries, int64_t amount) {
  Reader *reader = (Reader *)entries;
  lua_pushinteger(reader->L, amount);
  list_price(reader, pop_entry(reader, 1));
}

static void list_pair(PriceReader *entries, Candidate x, Candidate y) {
  Reader *reader = (Reader *)entries;
  lua_rawgeti(reader->L, reader->names, x + 1);
  lua_rawgeti(reader->L, reader->names, y + 1);
  list_price(reader, pop_entry(reader, 2));
}

static void list_forbidden(PriceReader *entries) { list_price((Reader *)entries, FORBIDDEN); }

/* Returns the vote's price per unit, or LISTED. */
static int64_t read_vote(Reader *reader) {
  lua_State *L = reader->L;
  const Attack *attack = reader->problem->attack;
  Vote vote = vote_at(reader->problem->offered, reader->vote);
  size_t entries = attack->price_entries ? attack->price_entries(reader->problem, vote) : 1;
  if (entries == 0) return FORBIDDEN;
  int64_t unit = LISTED;
  if (lua_isfunction(L, reader->price))
    lua_pushvalue(L, reader->price);
  else
    lua_geti(L, reader->price, (lua_Integer)reader->vote + 1);
  bool deeper = lua_istable(L, -1) || lua_isfunction(L, reader->price);
  if (!deeper || !attack->price_entries)
    unit = pop_entry(reader, 0);
  else if (attack->list_prices)
    attack->list_prices(&reader->entries, vote, entries);
  else
    list_rising_prices(reader, (uint32_t)entries);
  lua_pop(L, 1);
  return unit;
}

static void attach_columns(lua_State *L, int owner, Problem *problem) {
  size_t votes = problem->offered->votes;
  problem->prices.unit = attach_memory(L, owner, UNIT_SLOT, votes * sizeof(int64_t));
  problem->prices.first = attach_memory(L, owner, FIRST_SLOT, (votes + 1) * sizeof(size_t));
  problem->prices.first[0] = 0;
}

bool read_prices(lua_State *L, int price, int election, int owner, Problem *problem,
                 double deadline) {
  Reader reader = {.entries = {list_amount, list_pair, list_forbidden, false},
                   .L = L,
                   .price = price,
                   .owner = owner,
                   .problem = problem,
                   .vote = SIZE_MAX,
                   .deadline = deadline};
  problem->prices.common = 1;
  luaL_checkstack(L, 16, NULL);
  if (lua_isnil(L, price)) return true;
  if (!lua_istable(L, price) && !lua_isfunction(L, price)) {
    lua_pushvalue(L, price);
    problem->prices.common = pop_price(&reader);
    return true;
  }
  push_names(L, election);
  reader.names = lua_gettop(L);
  attach_columns(L, owner, problem);
  for (reader.vote = 0; reader.vote < problem->offered->votes; reader.vote++) {
    int64_t unit = reader.entries.late ? FORBIDDEN : read_vote(&reader);
    problem->prices.unit[reader.vote] = reader.entries.late ? FORBIDDEN : unit;
    problem->prices.first[reader.vote + 1] = reader.listed;
  }
  lua_pop(L, 1);
  return !reader.entries.late;
}

void read_moves(lua_State *L, int moves, int owner, Problem *problem) {
  Prices *prices = &problem->prices;
  luaL_checktype(L, moves, LUA_TTABLE);
  lua_getfield(L, moves, "ballots");
  prices->moves =
      seal_ballots(L, -1, problem->election.candidates, problem->election.rule.complete);
  lua_setiuservalue(L, owner, MOVES_SLOT);
  attach_columns(L, owner, problem);
  prices->listed = attach_memory(L, owner, LISTED_SLOT, prices->moves->votes * sizeof(int64_t));
  lua_getfield(L, moves, "costs");
  for (size_t i = 0; i < prices->moves->votes; i++)
    prices->listed[i] = item_range(L, -1, i, 0, NUMBER_LIMIT, REQUIRED);
  prices->weights = attach_memory(L, owner, WEIGHTS_SLOT, prices->moves->votes * sizeof(int64_t));
  lua_getfield(L, moves, "weights");
  lua_getfield(L, moves, "ends");
  for (size_t vote = 0; vote < problem->offered->votes; vote++) {
    prices->first[vote + 1] = (size_t)item_range(L, -1, vote, (int64_t)prices->first[vote],
                                                 (int64_t)prices->moves->votes, REQUIRED);
    prices->unit[vote] = LISTED;
    for (size_t i = prices->first[vote]; i < prices->first[vote + 1]; i++)
      prices->weights[i] =
          item_range(L, -2, i, 0, NUMBER_LIMIT, vote_weight(problem->offered, vote));
  }
  lua_pop(L, 3);
}
