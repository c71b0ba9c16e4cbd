/* Lists, in dictionary order, every ballot that an attack allows one voter. */
#pragma once

#include "solve/search.h"

typedef struct {
  size_t vote;       /* or NEW_VOTERS */
  Candidate *ballot; /* room for every candidate */
  uint32_t length;
  bool started; /* if not, `ballot` itself is the first to try */
  size_t move;  /* under a user's attack, the place in the vote's list */
  int64_t price;
} BallotWalk;

/* Steps to the next ballot that costs at most `room`; false at the end. Lowers `passed_over` to a
 * price that no dearer ballot it skips is below. `scratch` is as for `change_price`. */
bool ballot_walk_next(Search *search, BallotWalk *walk, wide room, wide *passed_over,
                      uint32_t *scratch);
