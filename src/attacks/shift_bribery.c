/* A voter is paid to move the target up, or down to defeat it. A list has a price for each number
 * of levels, from 1. */
#include "bucklin/levels.h"
#include "search/moves.h"

static int64_t price_of_shift(const Problem *problem, size_t vote, uint32_t from, uint32_t to) {
  if (problem->elect ? to >= from : to <= from) return FORBIDDEN;
  uint32_t steps = MAX(from, to) - MIN(from, to);
  return amount_price(&problem->prices, vote, steps - 1, steps);
}

static int64_t price(const Problem *problem, size_t vote, Ranking ballot, uint32_t *scratch) {
  (void)scratch;
  Ranking old = vote_ballot(problem->offered, vote);
  uint32_t from = ranking_level(old, problem->target), to = ranking_level(ballot, problem->target);
  if (ballot.length != old.length || from == UNRANKED || to == UNRANKED) return FORBIDDEN;
  for (uint32_t other = 0; other + 1 < old.length; other++)
    if (old.at[other + (other + 1 >= from)] != ballot.at[other + (other + 1 >= to)])
      return FORBIDDEN;
  return price_of_shift(problem, vote, from, to);
}

static size_t price_entries(const Problem *problem, Vote vote) {
  uint32_t level = ranking_level(ranking_top(vote.ranking, vote.approved), problem->target);
  return level == UNRANKED ? 0 : problem->elect ? level - 1 : vote.approved - level;
}

static wide prefix_price(const Problem *problem, size_t vote, Ranking prefix) {
  Ranking old = vote_ballot(problem->offered, vote);
  for (uint32_t i = 0, next = 0; i < prefix.length; i++) {
    if (prefix.at[i] == problem->target) continue;
    next += next < old.length && old.at[next] == problem->target;
    if (next == old.length || old.at[next++] != prefix.at[i]) return INFINITE_COST;
  }
  return 0;
}

/* Prices never fall, so the target stops as soon as it has entered a zone. */
static void useful_moves(Moves *moves, size_t vote) {
  const Problem *problem = moves->search->problem;
  Ranking ballot = vote_ballot(problem->offered, vote);
  uint32_t from = ranking_level(ballot, problem->target);
  for (size_t zone = 0; zone < moves->stage->zone_ends.count && from != UNRANKED; zone++) {
    uint32_t to = moves->stage->zone_ends.items[zone] + !problem->elect;
    int64_t cost = to <= ballot.length ? price_of_shift(problem, vote, from, to) : FORBIDDEN;
    if (cost < moves->cutoff)
      ranking_shifted(ballot, from, to, moves_write(moves, cost, ballot.length));
  }
}

/* The others move by one level at most. */
static bool rules_out(const StageMethod *method, const Stage *stage) {
  const Problem *problem = method->search->problem;
  const Tally *tally = problem->election.tally;
  if (problem->election.rule.rounds) return false;
  Levels levels = levels_of(problem, stage);
  return problem->elect
             ? levels.capped_level > 0 &&
                   tally_leader(tally, levels.capped_level - 1, problem->target).score > levels.cap
             : tally_score(tally, stage->favourite, levels.level + 1) < levels.majority;
}

static wide round_bound(StageMethod *method, const Stage *stage) {
  const Problem *problem = method->search->problem;
  Stage best = *stage;
  if (!problem->elect)
    best.favourite =
        tally_leader(problem->election.tally, stage->round + 1, problem->target).candidate;
  return rules_out(method, &best) ? INFINITE_COST : distance_bound(method, stage, false);
}

static bool by_flow(const Case *c) { return !c->by_rounds && c->equal_weights; }

static Complexity complexity(const Case *c) {
  return papers_class(c, c->weighted ? UNKNOWN_CLASS : IN_P);
}

const Attack SHIFT_BRIBERY = {
    .name = "shift_bribery",
    .summary = "voters move the target up, or down to defeat it",
    .code = "ShB",
    .needs_ranking = true,
    .price = price,
    .price_entries = price_entries,
    .complexity = complexity,
    .sums_prices = true,
    .longest_ballot = as_long_as_before,
    .prefix_price = prefix_price,
    .moves = useful_moves,
    .rules_out = rules_out,
    .round_bound = round_bound,
    .algorithms = (const Algorithm[]){{"flow", by_flow, .attempt = attempt_shift_flow}, {0}}};
