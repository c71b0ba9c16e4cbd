/* A stage is one way for the goal to hold: fix the round that decides, and the favourite, who must
 * lead in it. To elect, that is the target; to defeat, it is one rival. The goal is then a list of
 * linear conditions on the scores, and the algorithms need know nothing of rule or winner model. */
#pragma once

#include "search/price_order.h"

/* In place of one candidate: the condition holds for each of these rivals of the target. */
#define EVERY_RIVAL (NOBODY - 1)
#define TIE_WINNERS (NOBODY - 2)
#define TIE_LOSERS (NOBODY - 3)

/* per_score * (score of `ahead` - score of `behind`) + per_weight * total weight >= floor.
 * NOBODY scores 0. Where the total cannot move, `per_score` is 1 and `per_weight` is 0. */
typedef struct {
  uint32_t round, slot; /* `slot` is the round's index in the stage's `rounds` */
  Candidate ahead, behind;
  int64_t per_score, per_weight;
  wide floor;
} Condition;

struct Stage {
  uint32_t round;
  Candidate favourite;
  bool whole_round; /* it stands for every favourite, so this one wins ties if any does */
  const Totals *totals;
  wide bound;     /* no attack on this stage is cheaper, other than those already offered */
  bool abandoned; /* it is too large for the method, so its bound stands */
  void *memo;     /* the method's own, kept between efforts */

  VECTOR(Condition) conditions;
  VECTOR(uint32_t) rounds; /* those that the conditions count, in order */
  /* A zone is a run of places that score alike in each of those rounds. This is the last level of
   * each; one more zone, which scores nothing, lies beyond. */
  VECTOR(uint32_t) zone_ends;
};

static inline bool has_stages(const Attack *attack, const Case *c) {
  return !c->by_winners && !c->unknown_quota && !attack->finalists;
}

/* The first so many rounds may decide by their quotas. After them only the last round may. */
uint32_t rounds_with_quotas(const Problem *problem);
/* The totals once manipulators of that weight have joined or, with `or_fewer`, some of them. */
Totals totals_with(const Problem *problem, int64_t joining, bool or_fewer);

static inline Quota round_quota(const Round *round) {
  return (Quota){round->denominator, -round->numerator, 1};
}

/* The terms that a score, taken as the one behind, meets by staying below the quota. */
static inline Quota below_quota(Quota quota) {
  return (Quota){quota.per_score, -quota.per_weight, 1 - quota.floor};
}

/* Writes the conditions and rounds, from the round, the favourite and the totals. */
void stage_write(Stage *stage, Pool *pool, const Problem *problem);
void stage_find_zones(Stage *stage, Pool *pool, const Problem *problem);

/* No place below this level scores. */
static inline uint32_t stage_depth(const Stage *stage) {
  return stage->zone_ends.count ? LAST(stage->zone_ends) : 0;
}

static inline bool is_behind(const Problem *problem, const Condition *condition, Candidate c) {
  if (condition->behind < TIE_LOSERS || condition->behind == NOBODY) return c == condition->behind;
  return c != problem->target && (condition->behind == EVERY_RIVAL ||
                                  wins_tie(problem, c) == (condition->behind == TIE_WINNERS));
}

/* By how much the election as it stands misses the condition, against the worst of those behind. */
wide condition_deficit(const Problem *problem, const Condition *condition);
/* No voters of less weight can meet every condition by changing; INFINITE_COST if none can. */
wide stage_weight_needed(const Problem *problem, const Stage *stage);

/* The most useful ballot for a voter who may cast any: the favourite first and, where a ballot must
 * rank everyone, the target of a defeat last. To elect under such a rule it holds only the
 * favourite, and packing/ finds the rest. `out` has room for every candidate. */
Ranking stage_best_ballot(const Problem *problem, const Stage *stage, Candidate *out);

static inline bool needs_packing(const Problem *problem) {
  return problem->elect && problem->election.rule.complete && problem->attack->any_ballot;
}
