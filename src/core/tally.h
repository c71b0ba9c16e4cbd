/* Every candidate's score up to every level, in memory that follows the ballots' total length. */
#pragma once

#include "core/ballots.h"

#define NOBODY UINT32_MAX

typedef struct {
  Candidate candidate; /* NOBODY if there is none */
  int64_t score;
} Standing;

/* Few candidates get a full table of levels by candidates. Where that would be mostly repeats,
 * each candidate has a list of the levels on which its score rises. */
typedef struct {
  uint32_t candidates, levels;
  bool dense;
  int64_t *scores;
  uint32_t *step_level;
  size_t *first_step, *end_step;
  Standing (*leaders)[2]; /* the best two on each level, from level 0 */
} Tally;

size_t tally_bytes(const Ballots *ballots, uint32_t candidates);
Tally *tally_build(void *memory, const Ballots *ballots, uint32_t candidates);

/* Levels past the longest ballot give the approvals. */
int64_t tally_score(const Tally *tally, Candidate candidate, uint32_t level);
/* The best candidate other than `except`, up to that level. */
Standing tally_leader(const Tally *tally, uint32_t level, Candidate except);
