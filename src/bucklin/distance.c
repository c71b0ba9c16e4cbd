/* These bounds cost a pass over the votes for each level, and are far sharper than the tally's. */
#include "bucklin/levels.h"

typedef struct {
  Search *search;
  uint32_t *target_level; /* by vote */
  int64_t *least_swap;    /* likewise, if any candidate may move */
} Distances;

static int64_t price_of_steps(const Distances *distances, size_t vote, uint32_t steps) {
  if (!distances->least_swap)
    return amount_price(&distances->search->problem->prices, vote, steps - 1, steps);
  return distances->least_swap[vote] == FORBIDDEN
             ? FORBIDDEN
             : clamp_price((wide)distances->least_swap[vote] * steps);
}

/* Enough voters must carry the target up to the level, or down from the capped levels. */
static wide target_bound(const Distances *distances, const Levels *levels, Pool *pool) {
  const Problem *problem = distances->search->problem;
  const Ballots *ballots = problem->election.ballots;
  wide weight = problem->elect ? levels->deficits.majority : levels->deficits.cap;
  if (weight <= 0) return 0;
  int64_t *prices = pool_resize(pool, NULL, ballots->votes, sizeof *prices);
  for (size_t vote = 0; vote < ballots->votes; vote++) {
    uint32_t from = distances->target_level[vote],
             to = problem->elect ? levels->level : levels->capped_level + 1;
    bool crosses =
        from != UNRANKED &&
        (problem->elect ? from > to : from < to && to <= vote_ballot(ballots, vote).length);
    prices[vote] =
        crosses ? price_of_steps(distances, vote, MAX(from, to) - MIN(from, to)) : FORBIDDEN;
  }
  PriceOrder order = price_order_new(problem, pool, prices);
  return price_order_bound(&order, weight);
}

/* Each opponent over the cap must be passed often enough to leave the capped levels, at best all at
 * the rate of its cheapest voter. No swap passes two candidates, so these costs add up. */
static wide opponents_bound(const Distances *distances, const Levels *levels, Pool *pool) {
  const Problem *problem = distances->search->problem;
  const Election *election = &problem->election;
  if (levels->deficits.cap <= 0) return 0;
  int64_t *excess = NEW(pool, int64_t, election->candidates),
          *least = NEW(pool, int64_t, election->candidates);
  for (Candidate c = 0; c < election->candidates; c++) {
    excess[c] = c == problem->target
                    ? 0
                    : tally_score(election->tally, c, levels->capped_level) - levels->cap;
    least[c] = excess[c] > 0 ? TOO_COSTLY : 0;
  }
  for (size_t index = 0; index < election->ballots->votes; index++) {
    Vote vote = vote_at(election->ballots, index);
    for (uint32_t i = 0;
         i < levels->capped_level && vote.approved > levels->capped_level && vote.weight > 0; i++) {
      Candidate c = vote.ranking.at[i];
      wide cost = least[c] ? (wide)price_of_steps(distances, index, levels->capped_level - i) *
                                 MAX(excess[c], vote.weight)
                           : 0;
      if (cost < (wide)least[c] * vote.weight) least[c] = (int64_t)(cost / vote.weight);
    }
    watch_tick(&distances->search->watch, levels->capped_level);
  }
  wide total = 0;
  for (Candidate c = 0; c < election->candidates; c++) total += least[c];
  return total;
}

wide distance_bound(StageMethod *method, const Stage *stage, bool any_candidate) {
  const Problem *problem = method->search->problem;
  const Ballots *ballots = problem->election.ballots;
  if (problem->election.rule.rounds) return 0;
  Distances *distances = method->attack_memo;
  if (!distances) {
    distances = method->attack_memo = NEW(method->pool, Distances, 1);
    *distances = (Distances){method->search, NEW(method->pool, uint32_t, ballots->votes),
                             any_candidate ? NEW(method->pool, int64_t, ballots->votes) : NULL};
    for (size_t vote = 0; vote < ballots->votes; vote++) {
      distances->target_level[vote] = ranking_level(vote_ballot(ballots, vote), problem->target);
      if (any_candidate) distances->least_swap[vote] = least_price(problem, vote);
    }
  }
  Pool *pool = method->scratch;
  Levels levels = levels_of(problem, stage);
  wide bound = target_bound(distances, &levels, pool);
  wide opponents = any_candidate && problem->elect ? opponents_bound(distances, &levels, pool) : 0;
  watch_tick(&method->search->watch,
             2000 + 40 * ballots->votes + (opponents ? problem->election.candidates : 0));
  return MAX(bound, opponents);
}
