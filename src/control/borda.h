/* Under Borda a candidate's score is a sum with one term for each who stands: the weight that ranks
 * the candidate and not the other above it. So is a lead, and the extremes of both are exact. */
#pragma once

#include "control/slates.h"

typedef struct Borda Borda;

/* NULL unless the rule is Borda's however many stand, and the pairs are few enough to list. */
Borda *borda_of(Pool *pool, const Profile *profile);
/* Bounds on the scores of those who may stand, all shifted by one amount. */
void borda_bounds(const Borda *borda, Field field, int64_t (*scores)[SIDES]);
