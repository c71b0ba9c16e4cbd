/* A voter who is paid casts any ballot. */
#include "bucklin/levels.h"
#include "core/checker.h"

static int64_t price(const Problem *problem, size_t vote, Ranking ballot, uint32_t *scratch) {
  (void)ballot, (void)scratch;
  return unit_price(&problem->prices, vote);
}

static uint32_t longest_ballot(const Problem *problem) { return (void)problem, 1; }

/* Buys first places, cheapest first: enough for a majority on the first level, or else all. */
static void buy_first_places(Search *search) {
  const Problem *problem = search->problem;
  const Election *election = &problem->election;
  const Ballots *ballots = election->ballots;
  if (!problem->elect) return;
  PriceOrder order = price_order_new(problem, search->pool, NULL);
  Candidate *ranking = NEW(search->pool, Candidate, election->candidates);
  for (Candidate c = 0; c < election->candidates; c++)
    ranking[c] = c == 0 ? problem->target : c - (c <= problem->target);
  Ranking ballot = {ranking, election->rule.complete ? election->candidates : 1};
  bool by_levels = election->rule.ranked && !election->rule.rounds;
  wide missing = MAX(election->majority, ballots->total_weight - election->majority + 1), cost = 0;
  if (by_levels) missing -= tally_score(election->tally, problem->target, 1);
  if (election->rule.rounds) missing = ballots->total_weight;
  for (size_t place = 0; place < price_order_size(&order) && missing > 0; place++) {
    size_t index = price_order_vote(&order, place);
    Vote vote = vote_at(ballots, index);
    if (by_levels && vote.approved > 0 && vote.ranking.at[0] == problem->target) continue;
    int64_t count = (int64_t)MIN(vote.count, divide_up(missing, vote.weight));
    missing -= (wide)count * vote.weight;
    if (ranking_equal(ballot, vote_ballot(ballots, index))) continue;
    search_change(search, index, count, ballot);
    cost += (wide)count * unit_price(&problem->prices, index);
  }
  search_offer(search, cost < search->cutoff && check_goal(search->pool, problem, &search->draft)
                           ? cost
                           : INFINITE_COST);
}

static bool by_classes(const Case *c) {
  return !c->by_rounds && !c->elect && (c->equal_weights || c->equal_prices);
}

static bool algorithm_3(const Case *c) { return is_papers_rule(c) && by_classes(c); }

static Complexity complexity(const Case *c) {
  return papers_class(c, c->elect || (c->weighted && c->priced) ? NP_COMPLETE : IN_P);
}

const Attack BRIBERY = {.name = "bribery",
                        .summary = "voters cast any ballot",
                        .code = "B",
                        .price = price,
                        .complexity = complexity,
                        .sums_prices = true,
                        .any_ballot = true,
                        .longest_ballot = longest_ballot,
                        .last_resort = buy_first_places,
                        .algorithms = (const Algorithm[]){
                            {"classes", by_classes, .attempt = attempt_classes},
                            {"paper", algorithm_3, .module = "algorithm3", .by_request = true},
                            {0}}};
