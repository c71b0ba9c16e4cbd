/* An election: ballots under a rule of the Bucklin family, and who wins it. */
#pragma once

#include "core/tally.h"

typedef struct {
  bool complete;   /* every ballot ranks every candidate */
  bool ranked;     /* levels count; otherwise only approvals do */
  bool simplified; /* everyone with a majority on the deciding level wins */
} Rule;

typedef struct {
  const Ballots *ballots;
  const Tally *tally;
  uint32_t candidates;
  Rule rule;
  int64_t majority;
} Election;

static inline int64_t simple_majority(int64_t total_weight) { return total_weight / 2 + 1; }

/* The deciding level, or 0 where approvals decide. */
uint32_t election_level(const Election *election);

/* The winners are those whose score up to `level` is at least `score`. */
typedef struct {
  uint32_t level;
  int64_t score;
} WinningLine;

WinningLine election_winning_line(const Election *election);
