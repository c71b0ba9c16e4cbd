/* Bounds for shift and swap bribery, in which a voter pays for each level that a candidate moves.
 * They cost a pass over the votes for each level, and are far sharper than those from the tally. */
#pragma once

#include "solve/stage.h"

typedef struct {
  Search *search;
  Pool *pool;
  /* By vote, from the first use on. */
  uint32_t *target_level;
  int64_t *least_swap;
} Distances;

/* A bound for every stage of this one's level, whoever is the favourite; 0 for other attacks. */
wide distance_bound(Distances *distances, const Stage *stage);
