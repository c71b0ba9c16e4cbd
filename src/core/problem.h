/* One question: an election, a goal, what voters may do, and at what price. */
#pragma once

#include "core/changes.h"

typedef enum { MANIPULATION, BRIBERY, SWAP, SHIFT, EXTENSION, SUPPORT, LISTED_MOVES } Attack;

/* In place of a price per unit: the vote has a list of prices. */
#define LISTED (-1)

/* A list holds: for swaps, one price per pair of levels; for shift and extension, one per amount
 * from 1; for support, one per new length from 0; for listed moves, one per move. */
typedef struct {
  int64_t common; /* every vote's price per unit, if `unit` is NULL */
  int64_t *unit;  /* by vote */
  size_t *first;  /* by vote, and one more: where its list starts */
  int64_t *listed;
  const Ballots *moves; /* beside `listed`: the ballots of an attack written by a user */
} Prices;

/* Identical manipulators, or identical bribed voters. */
typedef struct {
  int64_t count, weight;
} Bloc;

typedef struct Problem {
  Election election;
  Attack attack;
  Candidate target;
  bool elect, unique;
  Prices prices;
  bool has_budget;
  int64_t budget;

  bool has_coalition;    /* without one, manipulation seeks the smallest */
  const Bloc *coalition; /* distinct weights, heaviest first */
  size_t blocs;

  /* A user's rule. Either may be NULL, and either may unwind with an error. */
  void *script;
  int64_t (*threshold)(const struct Problem *problem, int64_t total_weight);
  void (*winners)(const struct Problem *problem, const Changes *changes, bool *wins);
} Problem;

int64_t problem_majority(const Problem *problem, int64_t total_weight);

typedef struct {
  bool weighted, priced;            /* some weight, or some price, is not 1 */
  bool equal_weights, equal_prices; /* among the voters who can change and have any weight */
} Traits;

Traits problem_traits(const Problem *problem);

static inline int64_t unit_price(const Prices *prices, size_t vote) {
  return prices->unit ? prices->unit[vote] : prices->common;
}

/* The price of a shift, extension or support change of `units` > 0, listed at `entry`. */
static inline int64_t amount_price(const Prices *prices, size_t vote, size_t entry,
                                   uint32_t units) {
  int64_t unit = unit_price(prices, vote);
  if (unit == LISTED) return prices->listed[prices->first[vote] + entry];
  return unit == FORBIDDEN ? FORBIDDEN : clamp_price((wide)unit * units);
}

static inline int64_t shift_price(const Prices *prices, size_t vote, uint32_t steps) {
  return amount_price(prices, vote, steps - 1, steps);
}

static inline int64_t extension_price(const Prices *prices, size_t vote, uint32_t added) {
  return amount_price(prices, vote, added - 1, added);
}

static inline int64_t support_price(const Prices *prices, size_t vote, uint32_t from, uint32_t to) {
  return amount_price(prices, vote, to, MAX(from, to) - MIN(from, to));
}

/* The price for the candidate at index `later` of the ballot to pass the one at `earlier`. */
static inline int64_t swap_price(const Prices *prices, size_t vote, size_t earlier, size_t later) {
  return amount_price(prices, vote, later * (later - 1) / 2 + earlier, 1);
}

/* A lower bound on the price of changing one voter of the vote; FORBIDDEN if none can change. */
int64_t least_price(const Problem *problem, size_t vote);

/* The price for one voter of the vote to cast a valid `ballot`, straight from the attack's
 * definition; FORBIDDEN if the attack cannot produce it. `scratch` has one zero per candidate,
 * and is left so. */
int64_t change_price(const Problem *problem, size_t vote, Ranking ballot, uint32_t *scratch);
