/* Destructive bribery with equal prices or equal weights: sorts the voters into the classes of
 * purchase.h, in one pass for each stage. The first stage tried is nearly always the last. */
#include "bucklin/purchase.h"
#include "search/algorithms.h"

#define USELESS CLASSES
#define BOXES_FOR_HUGE_COUNTS 4096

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

static void sort_voters(const StageMethod *method, const Levels *levels, Supply *supplies) {
  Search *search = method->search;
  const Ballots ballots = *search->problem->election.ballots;
  const PriceOrder *order = &method->order;
  const Levels copy = *levels; /* so that writing bytes cannot seem to change it */
  Candidate target = search->problem->target;
  uint8_t *class_of = NULL;
  if (order->votes) { /* the cache prefers one pass in the ballots' own order to jumping about */
    class_of = pool_resize(method->scratch, NULL, ballots.votes, 1);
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
      supply_add(method->scratch, &supplies[kind], &order->tiers.items[t], counts[kind]);
  }
  watch_tick(&search->watch, ballots_entries(&ballots));
}

static void draft_purchase(const StageMethod *method, const Stage *stage, const Levels *levels,
                           Purchase purchase) {
  const Problem *problem = method->search->problem;
  Ranking ballot = stage_best_ballot(problem, stage,
                                     NEW(method->scratch, Candidate, problem->election.candidates));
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
  const Election *election = &method->search->problem->election;
  const PriceOrder *order = &method->order;
  Levels levels = levels_of(method->search->problem, stage);
  Supply supplies[CLASSES] = {0};
  sort_voters(method, &levels, supplies);
  /* Tiers of one price run from the heaviest to the lightest. */
  bool equal_weights =
      order->tiers.count == 0 || order->tiers.items[0].weight == LAST(order->tiers).weight;
  /* The halving is polynomial in the voters. Where a few votes stand for millions of them, of
   * several weights, and very many purchases tie, the menu solver's bound ends it sooner. */
  bool counts_are_huge = (election->ballots->voters >> 14) > (int64_t)election->ballots->votes;
  Purchase purchase = cheapest_purchase(method->search, supplies, levels.deficits, equal_weights,
                                        counts_are_huge ? BOXES_FOR_HUGE_COUNTS : SIZE_MAX);
  if (purchase.cost < INFINITE_COST) draft_purchase(method, stage, &levels, purchase);
  search_offer(method->search, purchase.cost);
  return purchase.unproven ? stage->bound : INFINITE_COST;
}
