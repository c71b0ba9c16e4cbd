/* The algorithms that serve every attack. */
#pragma once

#include "search/moves.h"
#include "search/schedule.h"

Attempt attempt_menus, attempt_long_menus, attempt_direct;
void solve_exhaustive(Search *search);

/* The rows that the menu solver begins with, in a pool of their own. */
Rows *first_rows(const StageMethod *method, const Stage *stage);
/* The menu solver on those moves alone, which need no packing. It adds to the rows and raises the
 * stage's bound. False if the list used up its allowance. */
bool search_shortlist(StageMethod *method, Stage *stage, Rows *rows, Shortlist *shortlist,
                      int effort);

/* Runs the stages for the problem's coalition, or for as many sizes as finding the least takes. */
void run_coalitions(StageMethod *method);

_Noreturn static inline void fail_for_coalition(const Search *search) {
  pool_fail(search->pool, "with the manipulators it needs, the election exceeds the limit of 2^62");
}
