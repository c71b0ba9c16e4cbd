/* Destructive bribery with equal prices or equal weights: sorts the voters into the classes of
 * purchase.h. With both equal, as for the margin of victory, the first stage tried is nearly always
 * the last; if it is not, one more pass gives the class sizes of every stage at once. */
#include "bucklin/purchase.h"
#include "search/algorithms.h"

#define USELESS CLASSES
#define PASSES_BEFORE_TABLE 2
#define BOXES_FOR_HUGE_COUNTS 4096

/* By level and rival: the voters with the rival up to that level; those who also have the target
 * there; and those who have the target even a level higher. */
typedef struct {
  int64_t rival, with_target, with_high_target;
} Overlap;

typedef struct {
  StageMethod *method;
  int passes;
  Overlap *overlaps;
} Classes;

static inline uint8_t classify(const Levels *levels, Candidate target, Ranking ballot) {
  static const uint8_t classes[3][2] = {{NO_RIVAL, USELESS},
                                        {HIGH_TARGET_NO_RIVAL, HIGH_TARGET},
                                        {LEVEL_TARGET_NO_RIVAL, LEVEL_TARGET}};
  uint32_t high = MIN(ballot.length, levels->capped_level), targets = 0, rivals = 0;
#pragma GCC unroll 4
  for (uint32_t i = 0; i < high; i++) {
    targets += ballot.at[i] == target;
    rivals += ballot.at[i] == levels->favourite;
  }
  if (high < MIN(ballot.length, levels->level)) {
    targets += ballot.at[high] == target ? 2 : 0;
    rivals += ballot.at[high] == levels->favourite;
  }
  return classes[targets][rivals];
}

static void sort_by_pass(Classes *classes, const Levels *levels, Pool *pool, Supply *supplies) {
  Search *search = classes->method->search;
  const Ballots ballots = *search->problem->election.ballots;
  const PriceOrder *order = &classes->method->order;
  const Levels copy = *levels; /* so that writing bytes cannot seem to change it */
  Candidate target = search->problem->target;
  uint8_t *class_of = NULL;
  if (order->votes) { /* the cache prefers one pass in the ballots' own order to jumping about */
    class_of = pool_resize(pool, NULL, ballots.votes, 1);
    for (size_t vote = 0; vote < ballots.votes; vote++)
      class_of[vote] = classify(&copy, target, vote_ballot(&ballots, vote));
  }
  for (size_t t = 0, place = 0; t < order->tiers.count; t++) {
    int64_t counts[CLASSES + 1] = {0};
    size_t end = order->tiers.items[t].end;
    for (; place < end && class_of; place++)
      counts[class_of[order->votes[place]]] += vote_count(&ballots, order->votes[place]);
    for (; place < end; place++)
      counts[classify(&copy, target, vote_ballot(&ballots, place))] += vote_count(&ballots, place);
    for (int kind = 0; kind < CLASSES; kind++)
      supply_add(pool, &supplies[kind], &order->tiers.items[t], counts[kind]);
  }
  watch_tick(&search->watch, ballots_entries(&ballots));
}

static Overlap *count_overlaps(const StageMethod *method) {
  const Problem *problem = method->search->problem;
  const Ballots *ballots = problem->election.ballots;
  size_t width = problem->election.candidates, cells = ((size_t)ballots->longest + 2) * width;
  Overlap *overlaps = NEW(method->pool, Overlap, cells);
  for (size_t place = 0; place < price_order_size(&method->order); place++) {
    Vote vote = vote_at(ballots, price_order_vote(&method->order, place));
    size_t target = ranking_level(ranking_top(vote.ranking, vote.approved), problem->target);
    for (size_t level = 1; level <= vote.approved; level++) {
      Overlap *column = overlaps + vote.ranking.at[level - 1];
      column[level * width].rival += vote.count;
      if (target == UNRANKED) continue;
      column[MAX(level, target) * width].with_target += vote.count;
      column[MAX(level, target + 1) * width].with_high_target += vote.count;
    }
  }
  for (size_t i = width; i < cells; i++) {
    overlaps[i].rival += overlaps[i - width].rival;
    overlaps[i].with_target += overlaps[i - width].with_target;
    overlaps[i].with_high_target += overlaps[i - width].with_high_target;
  }
  return overlaps;
}

static void sort_from_table(Classes *classes, const Levels *levels, Pool *pool, Supply *supplies) {
  const Problem *problem = classes->method->search->problem;
  const Tier *tier = classes->method->order.tiers.items;
  if (!classes->overlaps) classes->overlaps = count_overlaps(classes->method);
  const Overlap *row =
      classes->overlaps + (size_t)MIN(levels->level, problem->election.ballots->longest + 1) *
                              problem->election.candidates;
  Overlap rival = row[levels->favourite], target = row[problem->target];
  bool same_line = levels->capped_level == levels->level;
  int64_t high = same_line ? target.with_target : target.with_high_target,
          both_high = same_line ? rival.with_target : rival.with_high_target;
  int64_t counts[CLASSES] = {both_high, high - both_high, rival.with_target - both_high,
                             target.rival - high - (rival.with_target - both_high),
                             tier->weight_up_to / tier->weight - target.rival -
                                 (rival.rival - rival.with_target)};
  for (int kind = 0; kind < CLASSES; kind++) supply_add(pool, &supplies[kind], tier, counts[kind]);
}

static void draft_purchase(const StageMethod *method, const Stage *stage, const Levels *levels,
                           Purchase purchase, Pool *pool) {
  const Problem *problem = method->search->problem;
  Ranking ballot =
      stage_best_ballot(problem, stage, NEW(pool, Candidate, problem->election.candidates));
  int64_t left = 0;
  for (int kind = 0; kind < CLASSES; kind++) left += purchase.count[kind];
  for (size_t place = 0; left > 0; place++) {
    size_t vote = price_order_vote(&method->order, place);
    uint8_t kind = classify(levels, problem->target, vote_ballot(problem->election.ballots, vote));
    int64_t share = kind == USELESS
                        ? 0
                        : MIN(purchase.count[kind], vote_count(problem->election.ballots, vote));
    if (share == 0) continue;
    search_change(method->search, vote, share, ballot);
    purchase.count[kind] -= share;
    left -= share;
  }
}

wide attempt_classes(StageMethod *method, Stage *stage, int effort) {
  if (effort > 0) return attempt_menus(method, stage, effort);
  Classes *classes = method->memo = method->memo ? method->memo : NEW(method->pool, Classes, 1);
  classes->method = method;
  const Election *election = &method->search->problem->election;
  const PriceOrder *order = &method->order;
  Levels levels = levels_of(method->search->problem, stage);
  Pool *pool = method->scratch;
  Supply supplies[CLASSES] = {0};
  bool by_table =
      order->tiers.count == 1 && election->tally->dense && classes->passes++ >= PASSES_BEFORE_TABLE;
  (by_table ? sort_from_table : sort_by_pass)(classes, &levels, pool, supplies);
  /* Tiers of one price run from the heaviest to the lightest. */
  bool equal_weights =
      order->tiers.count == 0 || order->tiers.items[0].weight == LAST(order->tiers).weight;
  /* The halving is polynomial in the voters. Where a few votes stand for millions of them, of
   * several weights, and very many purchases tie, the menu solver's bound ends it sooner. */
  bool counts_are_huge = (election->ballots->voters >> 14) > (int64_t)election->ballots->votes;
  Purchase purchase = cheapest_purchase(method->search, supplies, levels.deficits, equal_weights,
                                        counts_are_huge ? BOXES_FOR_HUGE_COUNTS : SIZE_MAX);
  if (purchase.cost < INFINITE_COST) draft_purchase(method, stage, &levels, purchase, pool);
  search_offer(method->search, purchase.cost);
  return purchase.unproven ? stage->bound : INFINITE_COST;
}
