/* The election among some of the candidates, counted again and again as they come and go. */
#pragma once

#include "search/kinds.h"

typedef struct {
  uint32_t kind, place;
} Mention;

/* The votes, merged by ballot. */
typedef struct {
  const Problem *problem;
  Watch *watch;
  uint32_t candidates, longest;
  Kinds kinds;
  size_t entries, *first_mention; /* by candidate, and one more */
  Mention *mentions;
  const Rounds **rounds; /* by the number who stand, once asked for */
} Profile;

Profile profile_of(Search *search);
/* NULL in the Bucklin family. */
const Rounds *profile_rounds(const Profile *profile, uint32_t standing);
/* The least score that passes the round. Approval is fallback in which nobody ever passes. */
int64_t profile_quota(const Profile *profile, uint32_t standing, uint32_t round);

typedef struct {
  const Profile *profile;
  bool *stands;
  uint32_t standing;
  int64_t quota, *score; /* in the round that the count stopped at */
  int64_t *early;        /* positive for whoever passed an earlier round, and then by how much */
  uint32_t level, *cut;  /* in the Bucklin family: by kind, the place of the last who counts */
} Race;

Race race_of(Pool *pool, const Profile *profile);
/* Counts up to the first round that `whom` passes, or with NOBODY that anyone does. */
void race_count(Race *race, const bool *stands, Candidate whom);

/* Positive if a rival with that score in the target's round beats the target, and then by how much.
 * Under a simplified rule, all who pass are tied. */
static inline int64_t beats_by(const Profile *profile, int64_t rival, int64_t target, int64_t quota,
                               bool wins_tie) {
  if (profile->problem->election.rule.simplified && target >= quota)
    return wins_tie ? rival - quota + 1 : -quota;
  return rival - target + wins_tie;
}
