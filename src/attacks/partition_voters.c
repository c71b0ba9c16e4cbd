/* The chair splits the voters in two. Each part elects among all candidates, and the survivors meet
 * in a final with all voters. The changes pick the first part. */
#include "control/control.h"
#include "control/voters/outcomes.h"

static void finalists(Pool *pool, const Problem *problem, const Changes *first, bool *stands) {
  const Ballots *ballots = problem->offered;
  Changes second = {.pool = pool};
  int64_t *picked = NEW(pool, int64_t, ballots->votes);
  for (size_t i = 0; i < first->list.count; i++)
    picked[first->list.items[i].vote] += first->list.items[i].count;
  for (size_t vote = 0; vote < ballots->votes; vote++)
    changes_add(&second, vote, vote_count(ballots, vote) - picked[vote], 0, (Ranking){0});
  /* Picked voters cast nothing, so each part is what the other's changes leave. */
  mark_survivors(pool, problem, &second, NULL, stands);
  mark_survivors(pool, problem, first, NULL, stands);
}

static bool has_linear_quota(const Case *c) { return !c->unknown_quota; }

const Attack PARTITION_VOTERS = {
    .name = "partition_voters",
    .summary = "the chair splits the voters in two",
    .doing = "splitting the voters",
    .code = "PV",
    .allowed = control_pick,
    .picks = true,
    .splits = true,
    .finalists = finalists,
    .complexity = control_complexity,
    .sums_prices = true,
    .algorithms = (const Algorithm[]){
        {.name = "outcomes", .applies = has_linear_quota, .run = solve_voter_partition},
        {.name = "branching",
         .applies = has_linear_quota,
         .run = branch_on_outcomes,
         .by_request = true},
        {0}}};
