/* A voter is paid to append candidates. A list has a price for each number of them, from 1. */
#include "bucklin/levels.h"
#include "search/moves.h"

static int64_t price(const Problem *problem, size_t vote, Ranking ballot, uint32_t *scratch) {
  (void)scratch;
  Ranking old = vote_ballot(problem->offered, vote);
  if (!ranking_equal(old, ranking_top(ballot, old.length))) return FORBIDDEN;
  uint32_t added = ballot.length - old.length;
  return amount_price(&problem->prices, vote, added - 1, added);
}

static size_t price_entries(const Problem *problem, Vote vote) {
  return problem->election.candidates - vote.approved;
}

static uint32_t longest_ballot(const Problem *problem) { return problem->offered->longest + 1; }

static wide prefix_price(const Problem *problem, size_t vote, Ranking prefix) {
  Ranking old = vote_ballot(problem->offered, vote);
  uint32_t last = prefix.length - 1;
  return last >= old.length || old.at[last] == prefix.at[last] ? 0 : INFINITE_COST;
}

/* Nobody but the favourite is worth appending. */
static void useful_moves(Moves *moves, size_t vote) {
  const Problem *problem = moves->search->problem;
  Ranking ballot = vote_ballot(problem->offered, vote);
  Candidate favourite = moves->stage->favourite;
  if (ballot.length >= stage_depth(moves->stage) || ranking_level(ballot, favourite) != UNRANKED)
    return;
  int64_t cost = amount_price(&problem->prices, vote, 0, 1);
  if (cost < moves->cutoff)
    ranking_extended(ballot, favourite, moves_write(moves, cost, ballot.length + 1));
}

static bool greedily(const Case *c) { return !c->by_rounds && c->equal_weights; }
static bool algorithm_4(const Case *c) { return is_papers_rule(c) && c->equal_weights; }

static Complexity complexity(const Case *c) {
  return papers_class(c, c->weighted ? NP_COMPLETE : IN_P);
}

const Attack EXTENSION_BRIBERY = {
    .name = "extension_bribery",
    .summary = "voters append candidates whom they disapproved",
    .code = "EB",
    .needs_ranking = true,
    .needs_line = true,
    .price = price,
    .price_entries = price_entries,
    .complexity = complexity,
    .sums_prices = true,
    .never_takes = true,
    .longest_ballot = longest_ballot,
    .prefix_price = prefix_price,
    .moves = useful_moves,
    .algorithms =
        (const Algorithm[]){{"greedy", greedily, .attempt = attempt_extension},
                            {"paper", algorithm_4, .module = "algorithm4", .by_request = true},
                            {0}}};
