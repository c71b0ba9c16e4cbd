#include "core/problem.h"

int64_t problem_majority(const Problem *problem, int64_t total_weight) {
  if (total_weight == problem->election.ballots->total_weight) return problem->election.majority;
  return problem->threshold ? problem->threshold(problem, total_weight)
                            : simple_majority(total_weight);
}

static void note_value(int64_t value, int64_t *common, bool *equal) {
  *equal = *equal && (*common < 0 || *common == value);
  *common = value;
}

Traits problem_traits(const Problem *problem) {
  const Ballots *ballots = problem->election.ballots;
  const Prices *prices = &problem->prices;
  bool manipulating = problem->attack == MANIPULATION;
  Traits traits = {ballots->has_weights, !manipulating && prices->common != 1, true, true};
  int64_t weight = -1, price = -1;
  for (size_t i = 0; i < problem->blocs; i++) {
    traits.weighted = traits.weighted || problem->coalition[i].weight != 1;
    if (problem->coalition[i].weight > 0)
      note_value(problem->coalition[i].weight, &weight, &traits.equal_weights);
  }
  for (size_t vote = 0;
       vote < ballots->votes && !manipulating && (prices->unit || ballots->has_weights); vote++) {
    int64_t unit = unit_price(prices, vote);
    traits.priced = traits.priced || unit != 1;
    if (unit == FORBIDDEN || vote_weight(ballots, vote) == 0 || vote_count(ballots, vote) == 0)
      continue;
    note_value(vote_weight(ballots, vote), &weight, &traits.equal_weights);
    note_value(unit, &price, &traits.equal_prices);
  }
  return traits;
}

int64_t least_price(const Problem *problem, size_t vote) {
  const Prices *prices = &problem->prices;
  int64_t least = unit_price(prices, vote);
  if (least != LISTED) return least;
  least = FORBIDDEN;
  for (size_t i = prices->first[vote]; i < prices->first[vote + 1]; i++)
    least = MIN(least, prices->listed[i]);
  return least;
}

/* Each pair whose order differs is swapped once; no cheaper sequence of swaps exists. */
static int64_t price_of_swaps(const Problem *problem, size_t vote, Ranking old, Ranking ballot,
                              uint32_t *new_level) {
  bool allowed = ballot.length == old.length;
  wide total = 0;
  uint32_t deepest = 0;
  for (uint32_t i = 0; i < ballot.length; i++) new_level[ballot.at[i]] = i + 1;
  for (uint32_t later = 0; later < old.length && allowed; later++) {
    uint32_t level = new_level[old.at[later]];
    allowed = level > 0;
    for (uint32_t earlier = 0; earlier < later && level < deepest; earlier++) {
      if (new_level[old.at[earlier]] < level) continue;
      int64_t price = swap_price(&problem->prices, vote, earlier, later);
      allowed = allowed && price != FORBIDDEN;
      total += price;
    }
    deepest = MAX(deepest, level);
  }
  for (uint32_t i = 0; i < ballot.length; i++) new_level[ballot.at[i]] = 0;
  return allowed ? clamp_price(total) : FORBIDDEN;
}

static int64_t price_of_shift(const Problem *problem, size_t vote, Ranking old, Ranking ballot) {
  uint32_t from = ranking_level(old, problem->target), to = ranking_level(ballot, problem->target);
  if (ballot.length != old.length || from == UNRANKED || to == UNRANKED) return FORBIDDEN;
  if (problem->elect ? to >= from : to <= from) return FORBIDDEN;
  for (uint32_t other = 0; other + 1 < old.length; other++)
    if (old.at[other + (other + 1 >= from)] != ballot.at[other + (other + 1 >= to)])
      return FORBIDDEN;
  return shift_price(&problem->prices, vote, MAX(from, to) - MIN(from, to));
}

static bool same_set(Ranking a, Ranking b) {
  for (uint32_t i = 0; i < a.length && a.length == b.length; i++)
    if (ranking_level(b, a.at[i]) == UNRANKED) return false;
  return a.length == b.length;
}

static int64_t price_of_listed_move(const Problem *problem, size_t vote, Ranking ballot) {
  const Prices *prices = &problem->prices;
  int64_t least = FORBIDDEN;
  for (size_t i = prices->first[vote]; i < prices->first[vote + 1]; i++)
    if ((problem->election.rule.ranked ? ranking_equal : same_set)(vote_ballot(prices->moves, i),
                                                                   ballot))
      least = MIN(least, prices->listed[i]);
  return least;
}

int64_t change_price(const Problem *problem, size_t vote, Ranking ballot, uint32_t *scratch) {
  const Prices *prices = &problem->prices;
  Ranking old = vote_ballot(problem->election.ballots, vote);
  if (ranking_equal(old, ballot)) return 0;
  switch (problem->attack) {
  case BRIBERY: return unit_price(prices, vote);
  case SWAP: return price_of_swaps(problem, vote, old, ballot, scratch);
  case SHIFT: return price_of_shift(problem, vote, old, ballot);
  case EXTENSION:
    if (!ranking_equal(old, ranking_top(ballot, old.length))) return FORBIDDEN;
    return extension_price(prices, vote, ballot.length - old.length);
  case SUPPORT:
    if (!ranking_equal(ballot,
                       ranking_top(vote_ranking(problem->election.ballots, vote), ballot.length)))
      return FORBIDDEN;
    return support_price(prices, vote, old.length, ballot.length);
  case LISTED_MOVES: return price_of_listed_move(problem, vote, ballot);
  case MANIPULATION: break;
  }
  return FORBIDDEN;
}
