/* A rule counts in rounds, from 1. The first round in which a score passes the quota decides, and
 * the last always does. In the Bucklin family, round l gives a point to each of the first l places
 * and its quota is the majority; one more round counts approvals. */
#pragma once

#include "base/numbers.h"

/* A score passes if it is more than `numerator / denominator` of the total weight. */
typedef struct {
  const int64_t *points; /* by place; they are positive and do not rise */
  uint32_t places;
  int64_t numerator, denominator;
  bool implies_next; /* whoever passes this round's quota passes the next one's */
} Round;

typedef struct {
  uint32_t count;
  int64_t most_points; /* at least 1 */
  Round items[];
} Rounds;

typedef struct {
  bool complete;        /* every ballot ranks every candidate */
  bool ranked;          /* places count; otherwise only approvals do */
  bool simplified;      /* everyone with a majority on the deciding level wins */
  const Rounds *rounds; /* NULL in the Bucklin family */
} Rule;

static inline int64_t simple_majority(int64_t total_weight) { return total_weight / 2 + 1; }

static inline wide least_passing(const Round *round, int64_t total_weight) {
  return (wide)total_weight * round->numerator / round->denominator + 1;
}

/* How many places score in the round. */
static inline uint32_t rule_places(const Rule *rule, uint32_t round) {
  return rule->rounds ? rule->rounds->items[round - 1].places : round;
}

static inline int64_t rule_points(const Rule *rule, uint32_t round, uint32_t level) {
  if (!rule->rounds) return level <= round;
  const Round *counted = &rule->rounds->items[round - 1];
  return level <= counted->places ? counted->points[level - 1] : 0;
}

/* The most total weight at which no score passes the limit. */
static inline int64_t rule_weight_limit(const Rule *rule) {
  return rule->rounds ? NUMBER_LIMIT / rule->rounds->most_points : NUMBER_LIMIT;
}
