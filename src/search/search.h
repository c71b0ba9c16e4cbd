/* What every algorithm works on: the best attack so far, the proven bound, and the clock. */
#pragma once

#include "base/watch.h"
#include "core/problem.h"

struct Search {
  Watch watch;
  Pool *pool;
  const Problem *problem;
  Changes draft; /* an attack being written, for `search_offer` */
  Changes best;
  wide cost;        /* of `best`; INFINITE_COST until there is one */
  wide cutoff;      /* only cheaper attacks are of interest */
  wide lower_bound; /* no attack is cheaper, other than `best` */
  bool any_will_do; /* the first attack within the budget ends the search */
  bool by_request;  /* the user named the algorithm, so nothing helps it */
};

/* Keeps the draft, of that cost, if it is the best yet, and empties it. */
void search_offer(Search *search, wide cost);
/* The same if the draft reaches the goal, which it returns. */
bool search_try(Search *search, wide cost);
/* Drops the draft's changes that change nothing, and returns what the others cost. A program may
 * pay for more than its solution's ballots need. */
wide search_price_draft(Search *search);
/* Records that no attack but the best one costs less. Algorithms leave out what costs the cutoff or
 * more, so no bound counts beyond it. */
void search_prove(Search *search, wide bound);

static inline bool search_satisfied(const Search *search) {
  return search->any_will_do && search->cost < INFINITE_COST;
}

/* Adds to the draft: `count` voters of the vote cast `ballot`. */
static inline void search_change(Search *search, size_t vote, int64_t count, Ranking ballot) {
  changes_add(&search->draft, vote, count, vote_weight(search->problem->offered, vote), ballot);
}
