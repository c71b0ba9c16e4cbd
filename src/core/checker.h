/* Replays an attack from the definitions. It uses no tally and no solver's reasoning. */
#pragma once

#include "core/problem.h"

/* Why the changes, in order of votes, do not fit the election; NULL if they do. */
const char *check_ballots(Pool *pool, const Election *election, const Changes *changes);

/* Whether the goal holds after changes that fit. */
bool check_goal(Pool *pool, const Problem *problem, const Changes *changes);

/* Why the changes, in order of votes, are no successful attack; NULL, and their cost, if they are.
 */
const char *check_attack(Pool *pool, const Problem *problem, const Changes *changes, wide *cost);
