/* The chair removes candidates, never the target. */
#include "control/control.h"
#include "control/slates.h"

static void finalists(Pool *pool, const Problem *problem, const Changes *changes, bool *stands) {
  (void)pool;
  memset(stands, true, problem->election.candidates);
  mark_picked(problem, changes, stands, false);
}

const Attack DELETE_CANDIDATES = {.name = "delete_candidates",
                                  .summary = "the chair removes candidates",
                                  .doing = "deleting candidates",
                                  .code = "DC",
                                  .subject = CANDIDATES,
                                  .allowed = control_pick,
                                  .picks = true,
                                  .finalists = finalists,
                                  .complexity = control_complexity,
                                  .sums_prices = true,
                                  .algorithms = SLATE_ALGORITHMS};
