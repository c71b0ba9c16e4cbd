/* The special algorithms for the Bucklin family, and a stage as they see it:
 *
 *   the favourite has a majority up to `level`;
 *   each opponent scores at most `cap` up to `capped_level`;
 *   the favourite leads each opponent up to `level`.
 *
 * To elect, the opponents are the target's rivals; to defeat, the only one is the target. */
#pragma once

#include "search/schedule.h"

/* By how much the election as it stands misses each of those, against the worst opponent. */
typedef struct {
  wide majority, cap, gap;
} Deficits;

typedef struct {
  uint32_t level, capped_level;
  Candidate favourite;
  int64_t majority, cap;
  Deficits deficits;
} Levels;

Levels levels_of(const Problem *problem, const Stage *stage);

Attempt attempt_classes, attempt_shift_flow, attempt_extension;

/* A bound for every stage of this one's round, where a voter pays for each level that a candidate
 * moves: the target alone, or with `any_candidate` also its rivals, at the least price for each. */
wide distance_bound(StageMethod *method, const Stage *stage, bool any_candidate);
