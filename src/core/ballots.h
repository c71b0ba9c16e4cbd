/* The votes of an election, packed into one block of memory that the caller owns. */
#pragma once

#include "base/numbers.h"

typedef uint32_t Candidate;

/* Candidates, best first. */
typedef struct {
  const Candidate *at;
  uint32_t length;
} Ranking;

typedef struct {
  Ranking ranking; /* may go on beyond the approval line */
  uint32_t approved;
  int64_t count, weight;
} Vote;

/* A column is first written when a vote departs from its default, so an election without counts,
 * weights or rankings beyond the line never touches that column's pages. */
typedef struct {
  size_t votes, vote_capacity, entry_capacity;
  size_t *start;
  Candidate *entries;
  int64_t *count, *weight;
  uint32_t *approved;
  bool has_counts, has_weights, has_tails;
  int64_t total_weight, voters;
  uint32_t longest, shortest; /* of the approved parts */
} Ballots;

size_t ballots_bytes(size_t votes, size_t entries);
Ballots ballots_init(void *memory, size_t votes, size_t entries);

/* Adds a vote, for which there must be room. Returns the limit it would break, or NULL.
 * The ranking may already stand at `ballots_end`. */
const char *ballots_push(Ballots *ballots, const Vote *vote);

static inline size_t ballots_entries(const Ballots *ballots) {
  return ballots->start[ballots->votes];
}

static inline Candidate *ballots_end(const Ballots *ballots) {
  return ballots->entries + ballots_entries(ballots);
}

static inline int64_t vote_count(const Ballots *ballots, size_t vote) {
  return ballots->has_counts ? ballots->count[vote] : 1;
}

static inline int64_t vote_weight(const Ballots *ballots, size_t vote) {
  return ballots->has_weights ? ballots->weight[vote] : 1;
}

/* The ranking on both sides of the approval line. */
static inline Ranking vote_ranking(const Ballots *ballots, size_t vote) {
  size_t start = ballots->start[vote];
  return (Ranking){ballots->entries + start, (uint32_t)(ballots->start[vote + 1] - start)};
}

/* The approved part, which is all that a rule sees. */
static inline Ranking vote_ballot(const Ballots *ballots, size_t vote) {
  Ranking ranking = vote_ranking(ballots, vote);
  if (ballots->has_tails) ranking.length = ballots->approved[vote];
  return ranking;
}

static inline Vote vote_at(const Ballots *ballots, size_t vote) {
  return (Vote){vote_ranking(ballots, vote), vote_ballot(ballots, vote).length,
                vote_count(ballots, vote), vote_weight(ballots, vote)};
}

#define UNRANKED UINT32_MAX

/* The candidate's level, from 1, or UNRANKED. */
static inline uint32_t ranking_level(Ranking ranking, Candidate candidate) {
  for (uint32_t i = 0; i < ranking.length; i++)
    if (ranking.at[i] == candidate) return i + 1;
  return UNRANKED;
}

static inline Ranking ranking_top(Ranking ranking, uint32_t levels) {
  return (Ranking){ranking.at, MIN(ranking.length, levels)};
}

bool ranking_equal(Ranking a, Ranking b);

/* Copies `ranking` to `out` with the candidate on level `from` moved to level `to`. */
Ranking ranking_shifted(Ranking ranking, uint32_t from, uint32_t to, Candidate *out);
/* Copies `ranking` to `out` with one more candidate at its end. */
Ranking ranking_extended(Ranking ranking, Candidate added, Candidate *out);
