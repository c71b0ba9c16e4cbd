#include "search/kinds.h"

#include "base/interner.h"

static void describe_ballot(Pool *pool, Key *key, int64_t weight, Ranking ballot) {
  PUSH(pool, *key, weight);
  PUSH(pool, *key, ballot.length);
  for (uint32_t i = 0; i < ballot.length; i++) PUSH(pool, *key, ballot.at[i]);
}

static void describe_offer(Pool *pool, Key *key, const Problem *problem, size_t vote) {
  const Prices *prices = &problem->prices;
  describe_ballot(pool, key, unit_price(prices, vote), vote_ranking(problem->offered, vote));
  if (unit_price(prices, vote) != LISTED) return;
  for (size_t i = prices->first[vote]; i < prices->first[vote + 1]; i++) {
    PUSH(pool, *key, prices->listed[i]);
    if (prices->moves)
      describe_ballot(pool, key, prices->weights[i], vote_ballot(prices->moves, i));
  }
}

Kinds kinds_of(Search *search, Pool *pool, Likeness likeness) {
  const Problem *problem = search->problem;
  const Ballots *ballots = likeness == BY_PRICE ? problem->offered : problem->election.ballots;
  Kinds kinds = {.next_vote = NEW(pool, size_t, ballots->votes)};
  Interner seen = {.pool = pool_child(pool)};
  VECTOR(size_t) last_vote = {0};
  Key key = {0};
  RESERVE(pool, kinds.list, 1);
  for (size_t vote = 0; vote < ballots->votes; vote++) {
    Kind kind = {vote_ballot(ballots, vote), vote_count(ballots, vote), vote_weight(ballots, vote),
                 vote};
    if (kind.count == 0 ||
        (likeness == BY_PRICE ? least_price(problem, vote) == FORBIDDEN : kind.weight == 0))
      continue;
    key.count = 0;
    describe_ballot(seen.pool, &key, likeness == BY_BALLOT ? 0 : kind.weight, kind.ballot);
    if (likeness == BY_PRICE) describe_offer(seen.pool, &key, problem, vote);
    if (likeness == BY_BALLOT) kind.weight *= kind.count, kind.count = 1;
    watch_tick(&search->watch, key.count);
    size_t number = intern(&seen, &key);
    if (number >= last_vote.count) {
      PUSH(pool, kinds.list, kind);
      PUSH(seen.pool, last_vote, vote);
      continue;
    }
    last_vote.items[number] = kinds.next_vote[last_vote.items[number]] = vote;
    if (likeness == BY_BALLOT)
      kinds.list.items[number].weight += kind.weight;
    else
      kinds.list.items[number].count += kind.count;
  }
  pool_release(pool, seen.pool);
  return kinds;
}
