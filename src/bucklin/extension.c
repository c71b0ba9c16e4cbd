/* Extension bribery with equal weights: appending the favourite is the only useful move, so a stage
 * buys the cheapest voters whose ballots are short enough. */
#include "bucklin/levels.h"

wide attempt_extension(StageMethod *method, Stage *stage, int effort) {
  (void)effort;
  Search *search = method->search;
  const Ballots *ballots = search->problem->election.ballots;
  const PriceOrder *order = &method->order;
  Pool *pool = method->scratch;
  uint32_t depth = stage_depth(stage);
  /* One pass in the ballots' own order is far kinder to the cache than asking in order of price. */
  bool *helps = NEW(pool, bool, ballots->votes);
  for (size_t vote = 0; vote < ballots->votes; vote++) {
    Ranking ballot = vote_ballot(ballots, vote);
    helps[vote] = ballot.length < depth && ranking_level(ballot, stage->favourite) == UNRANKED;
  }
  watch_tick(&search->watch, ballots->votes * 4);
  wide missing = stage_weight_needed(search->problem, stage), cost = 0;
  VECTOR(Change) bought = {0};
  RESERVE(pool, bought, (size_t)MAX(0, MIN(missing, (wide)ballots->votes)));
  for (size_t t = 0, place = 0; t < order->tiers.count && missing > 0 && cost < search->cutoff;
       t++) {
    const Tier *tier = &order->tiers.items[t];
    for (; place < tier->end && missing > 0; place++) {
      size_t vote = price_order_vote(order, place);
      if (!helps[vote]) continue;
      int64_t count = vote_count(ballots, vote);
      if ((wide)count * tier->weight > missing) count = (int64_t)divide_up(missing, tier->weight);
      PUSH(pool, bought, (Change){.vote = vote, .count = count});
      missing -= (wide)count * tier->weight;
      cost += (wide)count * tier->price;
    }
  }
  if (missing > 0) cost = INFINITE_COST;
  Candidate *extended = NEW(pool, Candidate, (size_t)ballots->longest + 1);
  if (cost < search->cutoff) {
    SORT_BY(pool, bought.items, bought.count, Change, vote, false);
    RESERVE(search->pool, search->draft.list, bought.count);
    RESERVE(search->pool, search->draft.entries,
            MIN(bought.count * depth, ballots_entries(ballots) + bought.count));
  }
  for (size_t i = 0; i < bought.count && cost < search->cutoff; i++) {
    Change change = bought.items[i];
    search_change(search, change.vote, change.count,
                  ranking_extended(vote_ballot(ballots, change.vote), stage->favourite, extended));
  }
  search_offer(search, cost);
  return INFINITE_COST;
}
