/* Every candidate's score in every round, in memory that follows the ballots' total length. */
#pragma once

#include "core/ballots.h"
#include "core/rule.h"

#define NOBODY UINT32_MAX

typedef struct {
  Candidate candidate; /* NOBODY if there is none */
  int64_t score;
} Standing;

/* Lowest score first, and equal scores by candidate. */
void sort_standings(Standing *standings, size_t count);

/* Few candidates get a full table of rounds by candidates. Where Bucklin's would be mostly
 * repeats, each candidate has a list of the levels on which its score rises. */
typedef struct {
  uint32_t candidates, rounds;
  bool dense;
  int64_t *scores;
  uint32_t *step_level;
  size_t *first_step, *end_step;
  Standing (*leaders)[2]; /* the best two in each round, from round 0 */
} Tally;

size_t tally_bytes(const Ballots *ballots, uint32_t candidates, const Rounds *rounds);
Tally *tally_build(void *memory, const Ballots *ballots, uint32_t candidates, const Rounds *rounds);

/* In the Bucklin family, rounds past the longest ballot give the approvals. */
int64_t tally_score(const Tally *tally, Candidate candidate, uint32_t round);
/* The best candidate other than `except`. */
Standing tally_leader(const Tally *tally, uint32_t round, Candidate except);
