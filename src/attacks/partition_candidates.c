/* The chair splits the candidates in two. All voters elect among the first part, which the changes
 * pick. In a run-off they also elect among the second; otherwise all of it goes on to the final. */
#include "control/control.h"
#include "control/slates.h"

static void finalists(Pool *pool, const Problem *problem, const Changes *changes, bool *stands) {
  uint32_t candidates = problem->election.candidates;
  bool *first = NEW(pool, bool, candidates),
       *second = problem->runoff ? NEW(pool, bool, candidates) : stands;
  const Changes none = {.pool = pool};
  mark_picked(problem, changes, first, true);
  for (Candidate c = 0; c < candidates; c++) second[c] = !first[c];
  mark_survivors(pool, problem, &none, first, stands);
  if (problem->runoff) mark_survivors(pool, problem, &none, second, stands);
}

const Attack PARTITION_CANDIDATES = {.name = "partition_candidates",
                                     .summary = "the chair splits the candidates in two",
                                     .doing = "splitting the candidates",
                                     .code = "PC",
                                     .subject = CANDIDATES,
                                     .allowed = control_pick,
                                     .picks = true,
                                     .splits = true,
                                     .finalists = finalists,
                                     .complexity = control_complexity,
                                     .sums_prices = true,
                                     .algorithms = SLATE_ALGORITHMS};
