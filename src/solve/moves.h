/* The ballots worth buying from one voter on one stage. This is all that the menu solver and the
 * direct program know of an attack. */
#pragma once

#include "solve/stage.h"

typedef struct {
  int64_t cost;
  const Candidate *at; /* NULL if the ballot is in the list's `entries`, from `start` */
  size_t start;
  uint32_t length;
} Move;

typedef struct {
  Search *search;
  const Stage *stage;
  Pool *pool;
  wide cutoff;             /* dearer moves are left out */
  const uint32_t *watched; /* by candidate: not 0 if any condition counts its score */
  size_t allowance;        /* steps left for listing swaps; 0 means that a list is incomplete */
  VECTOR(Move) list;
  VECTOR(Candidate) entries;
  Ranking best_ballot;
  struct SwapScratch *swap;
} Moves;

/* Replaces the list with the moves of a voter of that vote, other than staying. */
void list_moves(Moves *moves, size_t vote);
void list_swaps(Moves *moves, size_t vote);

/* Adds a move, and returns where to write its ballot. */
Candidate *moves_add(Moves *moves, int64_t cost, uint32_t length);

static inline Ranking move_ballot(const Moves *moves, const Move *move) {
  return (Ranking){move->at ? move->at : moves->entries.items + move->start, move->length};
}

/* Swapping cares only which of three zones each candidate ends in. */
typedef enum { CAPPED_ZONE, LEVEL_ZONE, OUTER_ZONE, ZONES } Zone;

void zone_sizes(const Stage *stage, uint32_t length, uint32_t sizes[ZONES]);
/* Writes the ballot with its zones in order, and the old order within each. */
void order_by_zones(Ranking ballot, const uint8_t *zone_at, Candidate *out);
