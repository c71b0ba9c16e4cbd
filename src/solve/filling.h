/* Voters who rank the target first under Bucklin must still fill the places below it, and may give
 * no opponent more than it has room for. With equal weights that is counting; with unequal ones it
 * is number partitioning. */
#pragma once

#include "solve/conditions.h"

/* Early places lie within the capped level; the late place, if any, is the stage's level. */
typedef struct {
  Search *search;
  Pool *pool;
  uint32_t early_places, late_places;
  int64_t *early_room, *room; /* by candidate: the weight it may still get early, and in all */
} Filling;

/* The scores count the target's new first places, and meet the stage's conditions. */
Filling filling_new(Search *search, Pool *pool, const Stage *stage, Scores scores);

/* Whether voters of that total weight would not fit even if each could be split. */
bool filling_overflows(const Filling *filling, int64_t weight);
/* Adds the conditions that are short of room, and has the weight measured; false if nothing was
 * new. */
bool filling_watch(const Filling *filling, const Stage *stage, int64_t weight,
                   Conditions *conditions);
/* Adds the filling to a program that measures the weight, as if voters could be split but
 * `waste` of the room were lost. */
void filling_relax(const Filling *filling, const Stage *stage, const Conditions *conditions,
                   int64_t waste, Program *program);

/* Some voters of one vote, or some manipulators. */
typedef struct {
  size_t vote;
  int64_t count, weight;
} Voters;

typedef enum { FILLED, UNFILLABLE, UNDECIDED } FillOutcome;

/* Adds the voters' ballots to the search's draft, if it finds any. Reorders `voters`.
 * Only `exactly` can it show that voters of unequal weights do not fit. */
FillOutcome filling_cast(const Filling *filling, Voters *voters, size_t count, int round,
                         bool exactly);

/* Adds ballots for voters of one weight to the draft, given how many of them may put each candidate
 * early and late. Uses up both arrays. */
void filling_write(const Filling *filling, const Voters *voters, size_t count, int64_t *early,
                   int64_t *late);

/* Two ways to find those numbers, by bloc and then candidate, for blocs of unequal weights. */
bool pack_by_search(const Filling *filling, const Bloc *blocs, size_t count, int round,
                    int64_t *early, int64_t *late);
FillOutcome pack_exactly(const Filling *filling, const Bloc *blocs, size_t count, int round,
                         int64_t *early, int64_t *late);
