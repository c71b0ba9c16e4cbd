#include "solve/solve.h"

#include "core/checker.h"

#include <string.h>

void solve(Search *search, const char *name) {
  const Problem *problem = search->problem;
  search->draft = search->best = (Changes){.pool = search->pool};
  search->cost = INFINITE_COST;
  search->cutoff = problem->has_budget ? (wide)problem->budget + 1 : INFINITE_COST;
  search->any_will_do = problem->has_budget;
  (void)name;
  if (setjmp(search->watch.stop) == 0) solve_exhaustive(search);
}
