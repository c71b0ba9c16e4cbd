/* The chair admits spoilers: candidates on the ballots who stand only if admitted. */
#include "control/control.h"
#include "control/slates.h"

static void finalists(Pool *pool, const Problem *problem, const Changes *changes, bool *stands) {
  (void)pool;
  memset(stands, true, problem->election.candidates);
  for (size_t spoiler = 0; spoiler < problem->offered->votes; spoiler++)
    stands[vote_ballot(problem->offered, spoiler).at[0]] = false;
  mark_picked(problem, changes, stands, true);
}

const Attack ADD_CANDIDATES = {.name = "add_candidates",
                               .summary = "the chair admits spoilers",
                               .doing = "adding candidates",
                               .code = "AC",
                               .subject = SPOILERS,
                               .allowed = control_pick,
                               .picks = true,
                               .finalists = finalists,
                               .complexity = control_complexity,
                               .sums_prices = true,
                               .algorithms = SLATE_ALGORITHMS};
