/* The table of attacks, as Lua reads it. */
#include "bind/bind.h"

#include "attacks/table.h"
#include "search/solve.h"

#define FLAG(type, field)                                                                          \
  { #field, offsetof(type, field) }

typedef struct {
  const char *name;
  size_t offset;
} Flag;

static const Flag CASE_FLAGS[] = {FLAG(Case, elect),           FLAG(Case, unique),
                                  FLAG(Case, tie_break),       FLAG(Case, has_budget),
                                  FLAG(Case, promote),         FLAG(Case, runoff),
                                  FLAG(Case, complete),        FLAG(Case, ranked),
                                  FLAG(Case, simplified),      FLAG(Case, by_threshold),
                                  FLAG(Case, by_rounds),       FLAG(Case, by_winners),
                                  FLAG(Case, weighted),        FLAG(Case, priced),
                                  FLAG(Case, equal_weights),   FLAG(Case, equal_prices),
                                  FLAG(Case, one_manipulator), FLAG(Case, moves_weight),
                                  FLAG(Case, unknown_quota),   {0}};
static const Flag ATTACK_FLAGS[] = {FLAG(Attack, needs_ranking), FLAG(Attack, needs_line),
                                    FLAG(Attack, picks),         FLAG(Attack, splits),
                                    FLAG(Attack, shows_swaps),   {0}};

static void push_flags(lua_State *L, const void *record, const Flag *flags) {
  lua_createtable(L, 0, 24);
  for (; flags->name; flags++)
    set_flag(L, flags->name, *(const bool *)((const char *)record + flags->offset));
}

void push_case(lua_State *L, const Case *c) { push_flags(L, c, CASE_FLAGS); }

Attack check_kind(lua_State *L, int table) {
  lua_getfield(L, table, "kind");
  const char *name = luaL_checkstring(L, -1);
  const Attack *found = strcmp(name, SCRIPTED.name) == 0 ? &SCRIPTED : NULL;
  for (const Attack *const *attack = ATTACKS; *attack; attack++)
    if (strcmp(name, (*attack)->name) == 0) found = *attack;
  if (!found) raise_error(L, "there is no attack of the kind %s", name);
  lua_pop(L, 1);
  if (!field_flag(L, table, "bare") || found->subject == COALITION) return *found;
  Attack bare = {0};
  memcpy(&bare, found, offsetof(Attack, sums_prices));
  return bare;
}

/* core.describe(attack, case): the algorithms that apply, fastest first, and any complexity. */
static int describe(lua_State *L) {
  const Attack kind = check_kind(L, 1), *attack = &kind;
  Case c;
  for (const Flag *flag = CASE_FLAGS; flag->name; flag++)
    *(bool *)((char *)&c + flag->offset) = field_flag(L, 2, flag->name);
  const Algorithm *algorithms[MOST_ALGORITHMS];
  size_t count = list_algorithms(attack, &c, algorithms);
  lua_createtable(L, (int)count, 0);
  for (size_t i = 0; i < count; i++) {
    lua_createtable(L, 0, 3);
    set_text(L, "name", algorithms[i]->name);
    set_text(L, "method", algorithms[i]->by_request ? algorithms[i]->name : "auto");
    set_text(L, "module", algorithms[i]->module);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  static const char *const classes[] = {[IN_P] = "P", [NP_COMPLETE] = "NP-complete"};
  lua_pushstring(L, attack->complexity ? classes[attack->complexity(&c)] : NULL);
  return 2;
}

static void push_attack(lua_State *L, const Attack *attack) {
  static const char *const subjects[] = {[VOTES] = "votes",
                                         [COALITION] = "coalition",
                                         [POOL] = "pool",
                                         [CANDIDATES] = "candidates",
                                         [SPOILERS] = "spoilers"};
  bool defined = attack->subject == COALITION || !attack->price != !attack->allowed;
  if (!attack->name || !attack->summary || !attack->code || !defined)
    raise_error(L, "attack %s needs a name, a summary, a code, and one of price and allowed",
                attack->name);
  push_flags(L, attack, ATTACK_FLAGS);
  set_flag(L, "tries_every_ballot", !attack->moves && !attack->allowed && !attack->any_ballot);
  set_text(L, "name", attack->name);
  set_text(L, "kind", attack->name);
  set_text(L, "summary", attack->summary);
  set_text(L, "doing", attack->doing);
  set_text(L, "code", attack->code);
  set_text(L, "subject", subjects[attack->subject]);
  set_flag(L, "lists_prices", attack->price_entries != NULL);
  lua_newtable(L);
  for (lua_Integer i = 0; attack->algorithms && attack->algorithms[i].name; i++) {
    lua_pushstring(L, attack->algorithms[i].name);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "algorithms");
}

void open_attacks(lua_State *L) {
  lua_newtable(L);
  for (lua_Integer i = 0; ATTACKS[i]; i++) {
    push_attack(L, ATTACKS[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "attacks");
  push_attack(L, &SCRIPTED);
  lua_setfield(L, -2, "scripted");
  luaL_setfuncs(L, FUNCTIONS({"describe", describe}), 0);
}
