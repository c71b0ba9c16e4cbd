/* One way for the goal to hold: fix the level that decides, and who must lead on it. Whatever the
 * rule, winner model and goal, that leaves three kinds of linear condition:
 *
 *   the favourite scores at least `majority` up to `level`;
 *   each opponent scores at most `cap` up to `capped_level`;
 *   if `has_gap`, the favourite leads each opponent by `lead` up to `level`.
 *
 * To elect, the favourite is the target and the opponents are all the others. To defeat, the
 * favourite is one rival and the only opponent is the target. */
#pragma once

#include "solve/market.h"

typedef struct {
  uint32_t level, capped_level;
  Candidate favourite;
  bool has_gap;
  int64_t majority, cap, lead;
  wide bound;     /* no attack on this stage is cheaper, other than those already offered */
  bool abandoned; /* it is too large for the method, so its bound stands */
  void *memo;     /* the method's own, kept between rounds */
} Stage;

/* By how much the election as it stands misses each condition, against the worst opponent. */
typedef struct {
  wide majority, cap, gap;
} Deficits;

Deficits stage_deficits(const Problem *problem, const Stage *stage);

static inline bool is_opponent(const Problem *problem, Candidate candidate) {
  return (candidate == problem->target) != problem->elect;
}

/* The most useful ballot for a voter who may cast any: the favourite first and, where a ballot must
 * rank everyone, the target of a defeat last. To elect under such a rule it holds only the
 * favourite, and filling.h finds the rest. `out` has room for every candidate. */
Ranking stage_best_ballot(const Problem *problem, const Stage *stage, Candidate *out);

static inline bool needs_filling(const Problem *problem) {
  return problem->elect && problem->election.rule.complete &&
         (problem->attack == MANIPULATION || problem->attack == BRIBERY);
}

/* An algorithm that works stage by stage. */
typedef struct StageMethod {
  Search *search;
  /* Offers the search any better attack it finds, with more effort in later rounds, and returns a
   * new bound for the stage. The stage is finished once that reaches the cutoff. */
  wide (*attempt)(struct StageMethod *method, Stage *stage, int round);
  bool naive; /* skip no stage on a bound, as a hand-written program would not */
  /* Set by `run_stages`. */
  Pool *pool;
  Market market;
} StageMethod;

/* Works through the stages, most promising first. Returns a cost that no other attack is below. */
wide run_stages(StageMethod *method);
