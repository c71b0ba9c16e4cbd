/* The chair admits voters from a pool. */
#include "control/control.h"

static bool allowed(const Problem *problem, size_t vote, size_t index, Move *move) {
  *move = (Move){unit_price(&problem->prices, vote), vote_weight(problem->offered, vote),
                 vote_ballot(problem->offered, vote)};
  return index == 0;
}

static uint32_t longest_ballot(const Problem *problem) { return problem->offered->longest; }

const Attack ADD_VOTERS = {.name = "add_voters",
                           .summary = "the chair admits voters from a pool",
                           .doing = "adding voters",
                           .code = "AV",
                           .subject = POOL,
                           .allowed = allowed,
                           .picks = true,
                           .complexity = voter_control_complexity,
                           .sums_prices = true,
                           .longest_ballot = longest_ballot};
