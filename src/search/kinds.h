/* Merges the voters whom an algorithm cannot tell apart. */
#pragma once

#include "search/search.h"

typedef enum {
  BY_BALLOT, /* of the election's voters who have weight; a kind is one voter with all of it */
  BY_WEIGHT, /* of the same voters, by ballot and weight */
  BY_PRICE   /* of the votes on offer, by all that a change depends on; none is forbidden */
} Likeness;

typedef struct {
  Ranking ballot;
  int64_t count, weight;
  size_t vote; /* the first */
} Kind;

typedef struct {
  VECTOR(Kind) list;
  size_t *next_vote; /* by vote: the next of its kind */
} Kinds;

Kinds kinds_of(Search *search, Pool *pool, Likeness likeness);
