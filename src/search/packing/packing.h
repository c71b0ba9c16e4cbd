/* Voters who put the target first on a complete ballot must still fill the places below it, and
 * may give no rival more points than it has room for. Under Bucklin with equal weights that is
 * counting; with unequal weights, or under Borda, it is a packing problem. */
#pragma once

#include "search/rows.h"

typedef struct {
  Search *search;
  Pool *pool;
  const Stage *stage;
  uint32_t candidates, slots, zones; /* the stage's zones that score, without the first place */
  uint32_t *sizes, *levels;          /* by zone, and for the one that scores nothing */
  int64_t *points;                   /* by zone, likewise, and then by slot */
  /* Set by `packing_measure`. By slot and then candidate: the points that it may still get, and the
   * condition that says so, if any. */
  const Scores *scores;
  int64_t *room;
  const Condition **tightest;
} Packing;

static inline int64_t zone_points(const Packing *packing, uint32_t zone, uint32_t slot) {
  return packing->points[(size_t)zone * packing->slots + slot];
}

/* room.c */
Packing packing_new(Search *search, Pool *pool, const Stage *stage);
/* The scores count the target's new first places, and meet the stage's conditions. Every voter who
 * can change has a multiple of `unit` as weight. */
void packing_measure(Packing *packing, const Scores *scores, int64_t unit);
/* Whether voters of that total weight would leave less than `waste` to spare, even if each could be
 * split. If so, adds rows that say why, unless `rows` is NULL. */
bool packing_overflows(const Packing *packing, int64_t weight, int64_t waste, Rows *rows);

/* The most weight that may put the candidate in that zone, or under flat rounds also above it. */
int64_t packing_weight_limit(const Packing *packing, Candidate c, uint32_t zone);
/* In a flat round a rival gets the points of whole voters, so room between two subset sums is lost.
 * Returns whether what is left could still suffice. */
bool packing_round_down(Packing *packing, const Bloc *voters, size_t count);

/* whole_ballots.c: every way to fill a ballot, or NULL if there are many. */
const Ballots *packing_list(Search *search, Pool *pool, const Stage *stage);

typedef enum { PACKED, UNPACKABLE, UNDECIDED } PackOutcome;

/* packing.c: adds the voters' ballots to the search's draft, if it finds any. Reorders `voters`.
 * Only `exactly` can it show that a packing does not exist; that uses up the measured room. */
PackOutcome packing_cast(Packing *packing, Bloc *voters, size_t count, int effort, bool exactly);

/* Shares say, by candidate and then zone, how many voters of one weight put it there. */

/* shares.c: adds ballots for voters of one weight to the draft. Each zone's shares add up to at
 * least its places, and each candidate's to at most the voters. */
void shares_to_ballots(const Packing *packing, const Bloc *voters, size_t count,
                       const int64_t *shares);

/* Three ways to pack blocs, which are the voters' weights, heaviest first. The first adds the
 * ballots to the draft; the others give the shares of one bloc after another. */
bool pack_by_search(const Packing *packing, const Bloc *voters, const Bloc *blocs, size_t count,
                    int effort);
PackOutcome pack_by_program(const Packing *packing, const Bloc *blocs, size_t count, int effort,
                            int64_t *shares);

#define MOST_IN_SUBSETS 16
PackOutcome pack_by_subsets(const Packing *packing, const Bloc *blocs, size_t count, int effort,
                            int64_t *shares);

/* Hands out ballots to a list of voters, in turn. */
typedef struct {
  const Bloc *next;
  int64_t served; /* of those */
} Queue;

static inline void queue_cast(Queue *queue, Search *search, int64_t count, Ranking ballot) {
  while (count > 0) {
    int64_t share = MIN(count, queue->next->count - queue->served);
    changes_add(&search->draft, queue->next->vote, share, queue->next->weight, ballot);
    watch_tick(&search->watch, ballot.length);
    count -= share;
    if ((queue->served += share) == queue->next->count) *queue = (Queue){queue->next + 1, 0};
  }
}
