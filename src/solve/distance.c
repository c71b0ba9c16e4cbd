#include "solve/distance.h"

static int64_t price_of_steps(const Distances *distances, size_t vote, uint32_t steps) {
  if (!distances->least_swap) return shift_price(&distances->search->problem->prices, vote, steps);
  return distances->least_swap[vote] == FORBIDDEN
             ? FORBIDDEN
             : clamp_price((wide)distances->least_swap[vote] * steps);
}

/* Enough voters must carry the target up to the level, or down from the capped levels. */
static wide target_bound(const Distances *distances, const Stage *stage, Pool *pool) {
  const Problem *problem = distances->search->problem;
  const Ballots *ballots = problem->election.ballots;
  Deficits deficits = stage_deficits(problem, stage);
  wide weight = problem->elect ? deficits.majority : deficits.cap;
  if (weight <= 0) return 0;
  int64_t *prices = pool_resize(pool, NULL, ballots->votes, sizeof *prices);
  for (size_t vote = 0; vote < ballots->votes; vote++) {
    uint32_t from = distances->target_level[vote],
             to = problem->elect ? stage->level : stage->capped_level + 1;
    bool crosses =
        from != UNRANKED &&
        (problem->elect ? from > to : from < to && to <= vote_ballot(ballots, vote).length);
    prices[vote] =
        crosses ? price_of_steps(distances, vote, MAX(from, to) - MIN(from, to)) : FORBIDDEN;
  }
  Market market = market_new(problem, pool, prices);
  return market_bound(&market, weight);
}

/* Each opponent over the cap must be passed often enough to leave the capped levels, at best all at
 * the rate of its cheapest voter. No swap passes two candidates, so these costs add up. */
static wide opponents_bound(const Distances *distances, const Stage *stage, Pool *pool) {
  const Problem *problem = distances->search->problem;
  const Election *election = &problem->election;
  if (stage_deficits(problem, stage).cap <= 0) return 0;
  int64_t *excess = NEW(pool, int64_t, election->candidates),
          *least = NEW(pool, int64_t, election->candidates);
  for (Candidate c = 0; c < election->candidates; c++) {
    excess[c] = c == problem->target
                    ? 0
                    : tally_score(election->tally, c, stage->capped_level) - stage->cap;
    least[c] = excess[c] > 0 ? TOO_COSTLY : 0;
  }
  for (size_t index = 0; index < election->ballots->votes; index++) {
    Vote vote = vote_at(election->ballots, index);
    for (uint32_t i = 0;
         i < stage->capped_level && vote.approved > stage->capped_level && vote.weight > 0; i++) {
      Candidate c = vote.ranking.at[i];
      wide cost = least[c] ? (wide)price_of_steps(distances, index, stage->capped_level - i) *
                                 MAX(excess[c], vote.weight)
                           : 0;
      if (cost < (wide)least[c] * vote.weight) least[c] = (int64_t)(cost / vote.weight);
    }
    watch_tick(&distances->search->watch, stage->capped_level);
  }
  wide total = 0;
  for (Candidate c = 0; c < election->candidates; c++) total += least[c];
  return total;
}

wide distance_bound(Distances *distances, const Stage *stage) {
  const Problem *problem = distances->search->problem;
  const Ballots *ballots = problem->election.ballots;
  if (problem->attack != SHIFT && problem->attack != SWAP) return 0;
  if (!distances->target_level) {
    distances->target_level = NEW(distances->pool, uint32_t, ballots->votes);
    if (problem->attack == SWAP)
      distances->least_swap = NEW(distances->pool, int64_t, ballots->votes);
    for (size_t vote = 0; vote < ballots->votes; vote++) {
      distances->target_level[vote] = ranking_level(vote_ballot(ballots, vote), problem->target);
      if (distances->least_swap) distances->least_swap[vote] = least_price(problem, vote);
    }
  }
  Pool *pool = pool_child(distances->pool);
  wide bound = target_bound(distances, stage, pool);
  wide opponents =
      problem->attack == SWAP && problem->elect ? opponents_bound(distances, stage, pool) : 0;
  pool_release(distances->pool, pool);
  watch_tick(&distances->search->watch,
             2000 + 40 * ballots->votes + (opponents ? problem->election.candidates : 0));
  return MAX(bound, opponents);
}
